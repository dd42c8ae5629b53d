/* -z mculink,check: what the link is, how it fared, and what to fix.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/render/check_text.h"

#include "reports/summary/waivers.h"
#include "support/text.h"

static void
write_dialect(page_t *page, const link_state_t *state)
{
    const dialect_t *dialect = state->dialect;
    const evidence_t *evidence = &state->evidence;

    if (evidence->kind == EVIDENCE_NONE)
        page_paragraph(page, 2, "Dialect: %s (%s) is assumed, as no frame points to another.", dialect->title,
                       dialect->name);
    else
        page_paragraph(page, 2, "Dialect: %s (%s), because %s%s.", dialect->title, dialect->name, evidence->reason,
                       evidence->frame ? wmem_strdup_printf(page->pool, " (frame %u)", evidence->frame) : "");
}

static void
write_alternative(page_t *page, const link_state_t *state)
{
    const dialect_t *other = state->alternative;
    const char *meaning = other && state->network ? try_val_to_str(state->network_code, other->network_states) : NULL;

    if (meaning)
        page_paragraph(page, 2,
                       "Alternative: in %s, which nothing rules out, the last state means \"%s\". For such a module, "
                       "use --dialect %s or the preference mculink.dialect.",
                       other->title, meaning, other->name);
}

static void
write_product(page_t *page, const link_summary_t *summary)
{
    wmem_strbuf_t *versions = wmem_strbuf_new(page->pool, "");

    if (!summary->state->product_id) {
        page_paragraph(page, 2, "Product: not known, as the capture holds no readable product info.");
        return;
    }
    FOR_EACH_ITEM (const frame_record_t, record, summary->versions) {
        const char *version = text_escaped(page->pool, record->state->mcu_version);

        if (versions->len == 0)
            wmem_strbuf_append_printf(versions, ", MCU version %s", version);
        else
            wmem_strbuf_append_printf(versions, ", then %s from frame %u", version, record->number);
    }
    page_paragraph(page, 2, "Product: %s%s.", text_escaped(page->pool, summary->state->product_id), versions->str);
}

static void
write_traffic(page_t *page, const traffic_summary_t *traffic)
{
    unsigned unknown = traffic->sides[SENDER_UNKNOWN].frames;

    page_paragraph(page, 2,
                   "Traffic: %u frame%s from the MCU, %u from the module%s, %u damaged, and %" PRIu64
                   " byte%s of noise, %s.",
                   traffic->sides[SENDER_MCU].frames, plurality(traffic->sides[SENDER_MCU].frames, "", "s"),
                   traffic->sides[SENDER_MODULE].frames,
                   unknown ? wmem_strdup_printf(page->pool, ", %u from either", unknown) : "", traffic->all.damaged,
                   traffic->all.noise_bytes, plurality(traffic->all.noise_bytes, "", "s"),
                   traffic->is_timed
                       ? wmem_strconcat(page->pool, "in ", text_from_duration(page->pool, traffic->duration_ns), NULL)
                       : "without times, so no timing rule applies");
}

static void
write_wiring(page_t *page, const wiring_summary_t *wiring)
{
    page_paragraph(page, 2, "Wiring%s: %s.", wiring->kind == WIRING_NOT_JUDGED ? " and handshake" : "",
                   wiring_fill_in(page->pool, wiring, wiring_infos[wiring->kind].sentence));
}

/* " Done: the heartbeat (frame 2), the product info (frame 4)." */
static const char *
steps_done(const page_t *page, const handshake_summary_t *handshake)
{
    wmem_strbuf_t *text = wmem_strbuf_new(page->pool, "");

    for (role_t role = ROLE_HEARTBEAT; role <= ROLE_QUERY; role++) {
        if (handshake->done_in[role])
            wmem_strbuf_append_printf(text, "%s %s (frame %u)", text->len ? "," : " Done:", step_noun(role),
                                      handshake->done_in[role]);
    }
    if (text->len)
        wmem_strbuf_append_c(text, '.');
    return text->str;
}

static void
write_requests(page_t *page, const handshake_summary_t *handshake)
{
    const handshake_step_t *step = &handshake->step;

    if (step->requests && handshake->command)
        page_paragraph(page, 2, "  The module sent \"%s\" (command 0x%02x) %u time%s, first in frame %u.",
                       handshake->command->name, handshake->command->code, step->requests,
                       plurality(step->requests, "", "s"), step->asked_in);
}

static void
write_awaits_mcu(page_t *page, const handshake_summary_t *handshake)
{
    page_paragraph(page, 2, "Handshake: %s at %s.%s", handshake->is_stuck ? "it is stuck" : "the capture ends",
                   step_noun(handshake->furthest), steps_done(page, handshake));
    write_requests(page, handshake);
    if (handshake->step.malformed_in)
        page_paragraph(page, 2,
                       "  The MCU's reply in frame %u is damaged or malformed, so the module cannot use it. Due next: "
                       "a valid reply.",
                       handshake->step.malformed_in);
    else
        page_paragraph(page, 2, "  Due next: the MCU's reply.");
}

static void
write_awaits_module(page_t *page, const handshake_summary_t *handshake)
{
    page_paragraph(page, 2, "Handshake: %s %s.%s Due next: the module's \"%s\" (command 0x%02x).",
                   handshake->is_stuck ? "it is stuck after" : "it got as far as", step_noun(handshake->furthest),
                   steps_done(page, handshake), handshake->next->name, handshake->next->code);
    if (handshake->is_stuck)
        write_requests(page, handshake);
}

static void
write_handshake(page_t *page, const handshake_summary_t *handshake)
{
    if (handshake->outcome == HANDSHAKE_MISSED)
        page_paragraph(page, 2,
                       "Handshake: not in the capture. To see it, start capturing before the device has power.");
    else if (handshake->outcome == HANDSHAKE_COMPLETE)
        page_paragraph(page, 2, "Handshake: complete.%s", steps_done(page, handshake));
    else if (handshake->outcome == HANDSHAKE_AWAITS_MCU)
        write_awaits_mcu(page, handshake);
    else if (handshake->outcome == HANDSHAKE_AWAITS_MODULE)
        write_awaits_module(page, handshake);
}

static void
write_transfer(page_t *page, const transfer_t *transfer)
{
    const char *what = transfer->is_file ? "File" : "Update";

    if (transfer->sha256)
        page_paragraph(page, 2, "%s: %u bytes arrived whole in frames %u to %u.", what, transfer->size,
                       transfer->first_frame, transfer->completed_in);
    else
        page_paragraph(page, 2, "%s: the transfer from frame %u is %s, with %s.", what, transfer->first_frame,
                       transfer->is_suspect ? "damaged" : "incomplete", transfer_progress_text(page->pool, transfer));
}

static void
write_fault(page_t *page, const fault_info_t *info, const fault_summary_t *fault)
{
    wmem_strbuf_t *frames = wmem_strbuf_new(page->pool, "");

    for (unsigned i = 0; i < fault->listed; i++)
        wmem_strbuf_append_printf(frames, "%s%u", i ? ", " : "", fault->frames[i]);
    page_paragraph(page, 4, "  %s (%s): %u time%s, %sin frame%s %s.", info->summary, info->filter, fault->count,
                   plurality(fault->count, "", "s"), fault->count > fault->listed ? "first " : "",
                   plurality(fault->listed, "", "s"), frames->str);
    if (fault->first_text)
        page_paragraph(page, 4, "    Frame %u: %s.", fault->frames[0], fault->first_text);
    page_paragraph(page, 4, "    %s", info->advice);
}

static bool
write_faults(page_t *page, const link_summary_t *summary, const char *heading, bool fails, bool is_waived)
{
    bool any = false;

    for (int i = 0; i < FAULT_COUNT; i++) {
        const fault_summary_t *fault = &summary->faults[i];

        if (fault->count == 0 || fault->fails != fails || fault->is_waived != is_waived)
            continue;
        if (!any)
            g_string_append_printf(page->text, "\n%s:\n", heading);
        write_fault(page, &fault_infos[i], fault);
        any = true;
    }
    return any;
}

static void
write_link(page_t *page, const link_summary_t *summary)
{
    if (summary->state) {
        write_dialect(page, summary->state);
        write_alternative(page, summary->state);
        write_product(page, summary);
    }
    if (summary->first_frame && summary->wiring.kind != WIRING_NOT_JUDGED)
        write_traffic(page, &summary->traffic);
    write_wiring(page, &summary->wiring);
    write_handshake(page, &summary->handshake);
    if (summary->state && summary->state->network)
        page_paragraph(page, 2, "Network: the last state is \"%s\".", summary->state->network);
    FOR_EACH_ITEM (const transfer_t, transfer, summary->transfers)
        write_transfer(page, transfer);
    FOR_EACH_ITEM (const remark_t, remark, summary->remarks)
        page_paragraph(page, 2, "%s: %s", remark->label, remark->text);

    bool has_faults = write_faults(page, summary, "Faults", true, false);
    if (!summary->state)
        return;
    if (!has_faults && !summary->link.is_part)
        g_string_append(page->text, summary->verdict == VERDICT_FAIL ? "\nOther faults: none.\n" : "\nFaults: none.\n");
    write_faults(page, summary, "Waived", false, true);
    write_faults(page, summary, "Notes", false, false);
}

static void
write_demands(page_t *page, const capture_summary_t *capture)
{
    wmem_strbuf_t *rules = wmem_strbuf_new(page->pool, "");

    for (fault_t rule = 0; rule < FAULT_COUNT; rule++) {
        if (fault_is_waived(rule))
            wmem_strbuf_append_printf(rules, "%s%s", rules->len ? ", " : "", fault_name(rule));
    }
    if (rules->len || capture->expectations)
        g_string_append_c(page->text, '\n');
    if (rules->len)
        page_paragraph(page, 2, "Ignored rules: %s.", rules->str);
    for (const GSList *entry = capture->expectations; entry; entry = entry->next) {
        const expectation_t *expectation = entry->data;

        page_paragraph(page, 2, "Expected: %s, which %u frame%s.", text_escaped(page->pool, expectation->filter),
                       expectation->matches, plurality(expectation->matches, " matches", "s match"));
    }
}

void
check_text_write(page_t *page, const capture_summary_t *capture)
{
    bool has_several_links = wmem_list_count(capture->links) > 1;

    if (capture->cause)
        page_paragraph(page, 2, "Cause: %s", capture->cause->text);
    if (capture->doubt)
        page_paragraph(page, 2, "Doubt: %s", capture->doubt);
    FOR_EACH_ITEM (const link_summary_t, link, capture->links) {
        page_start_link(page, has_several_links ? link->number : 0, link->first_frame);
        if (link->verdict == VERDICT_FAIL && &link->cause != capture->cause)
            page_paragraph(page, 2, "This link fails too. %s", link->cause.text);
        write_link(page, link);
    }
    write_demands(page, capture);
    g_string_append_printf(page->text, "\nVerdict: %s\n", verdict_name(capture->verdict));
}
