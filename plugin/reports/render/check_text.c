/* -z mculink,check: what the link is, how it fared, and what to fix.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/render/check_text.h"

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
    unsigned unknown = traffic->frames[SENDER_UNKNOWN];

    page_paragraph(
        page, 2,
        "Traffic: %u frame%s from the MCU, %u from the module%s, %u damaged, and %" PRIu64 " byte%s of noise, %s.",
        traffic->frames[SENDER_MCU], plurality(traffic->frames[SENDER_MCU], "", "s"), traffic->frames[SENDER_MODULE],
        unknown ? wmem_strdup_printf(page->pool, ", %u from either", unknown) : "", traffic->all.damaged,
        traffic->all.noise_bytes, plurality(traffic->all.noise_bytes, "", "s"),
        traffic->is_timed
            ? wmem_strconcat(page->pool, "in ", text_from_duration(page->pool, traffic->duration_ns), NULL)
            : "without times, so no timing rule applies");
}

static void
write_wiring(page_t *page, const traffic_summary_t *traffic)
{
    static const char *const sentences[] = {
        [WIRING_NOT_JUDGED] = "Wiring and handshake: not judged, as a filter hides frames.",
        [WIRING_DIALECT_DISABLED] = "Wiring: not judged, as the frames are of a dialect whose protocol is disabled.",
        [WIRING_NOTHING_HEARD] = "Wiring: nothing was heard. Check that the device has power, and that each adapter's "
                                 "RX and ground are connected.",
        [WIRING_ONLY_NOISE] = "Wiring: there is only noise, and no valid frame. Try another baud rate (9600 and 115200 "
                              "are usual, and --baud auto searches), and check the ground wire.",
        [WIRING_ONLY_DAMAGED] = "Wiring: frames are heard, but every one has a wrong checksum.",
        [WIRING_SAME_WIRE_TWICE] = "Wiring: the same wire is on both ports. Move one adapter's RX to the other line.",
        [WIRING_SENDERS_UNKNOWN] = "Wiring: no frame shows who sent it, so replies cannot be checked.",
        [WIRING_SIDE_DAMAGED] = "Wiring: both wires are heard, but every frame of the UNHEARD's has a wrong checksum.",
        [WIRING_SIDE_NOISE] = "Wiring: the UNHEARD's wire carries only noise. Check that the UNHEARD uses the same "
                              "baud rate as the OTHER, and that the adapter is on its TX pin.",
        [WIRING_SIDE_SILENT] = "Wiring: one wire is silent, the UNHEARD's. Check that the adapter's RX is on the "
                               "UNHEARD's TX pin, that they share a ground, and that the UNHEARD is running.",
        [WIRING_SIDE_NOT_CAPTURED] = "Wiring: only one wire was heard, the OTHER's. The UNHEARD's is silent or was not "
                                     "captured, so replies cannot be checked.",
        [WIRING_BOTH_HEARD] = "Wiring: both sides were heard.",
    };
    g_autoptr(GString) sentence = g_string_new(sentences[traffic->wiring]);

    g_string_replace(sentence, "UNHEARD", sender_noun(traffic->unheard), 0);
    g_string_replace(sentence, "OTHER", sender_noun(sender_opposite(traffic->unheard)), 0);
    page_paragraph(page, 2, "%s", sentence->str);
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
                       "a valid reply. Correct how the MCU builds that frame; the fault below says what is wrong.",
                       handshake->step.malformed_in);
    else
        page_paragraph(
            page, 2, "  Due next: the MCU's reply.%s",
            handshake->is_stuck
                ? " Make the MCU's firmware answer that command, and check that the module's TX reaches the MCU's RX."
                : "");
}

static void
write_awaits_module(page_t *page, const handshake_summary_t *handshake)
{
    page_paragraph(page, 2, "Handshake: %s %s.%s Due next: the module's \"%s\" (command 0x%02x).",
                   handshake->is_stuck ? "it is stuck after" : "it got as far as", step_noun(handshake->furthest),
                   steps_done(page, handshake), handshake->next->name, handshake->next->code);
    if (!handshake->is_stuck)
        return;
    write_requests(page, handshake);
    page_paragraph(page, 2,
                   "  The module does not accept the MCU's reply. Check that the MCU's TX reaches the module's RX at "
                   "the right level, and that the reply is what the module expects.");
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

/* Returns whether there were any. */
static bool
write_faults(page_t *page, const link_summary_t *summary, bool failing)
{
    bool any = false;

    for (int i = 0; i < FAULT_COUNT; i++) {
        if (summary->faults[i].count == 0 || summary->faults[i].fails != failing)
            continue;
        if (!any)
            g_string_append(page->text, failing ? "\nFaults:\n" : "\nNotes:\n");
        write_fault(page, &fault_infos[i], &summary->faults[i]);
        any = true;
    }
    return any;
}

void
check_text_write_link(page_t *page, const link_summary_t *summary)
{
    if (summary->state) {
        write_dialect(page, summary->state);
        write_alternative(page, summary->state);
        write_product(page, summary);
    }
    if (summary->first_frame && summary->traffic.wiring != WIRING_NOT_JUDGED)
        write_traffic(page, &summary->traffic);
    write_wiring(page, &summary->traffic);
    write_handshake(page, &summary->handshake);
    if (summary->state && summary->state->network)
        page_paragraph(page, 2, "Network: the last state is \"%s\".", summary->state->network);
    FOR_EACH_ITEM (const transfer_t, transfer, summary->transfers)
        write_transfer(page, transfer);

    bool has_faults = write_faults(page, summary, true);
    if (!summary->state)
        return;
    if (!has_faults)
        g_string_append(page->text, summary->verdict == VERDICT_FAIL ? "\nOther faults: none.\n" : "\nFaults: none.\n");
    write_faults(page, summary, false);
}

void
check_text_write_verdict(page_t *page, verdict_t verdict)
{
    static const char *const names[] = {
        [VERDICT_PASS] = "PASS", [VERDICT_INCONCLUSIVE] = "INCONCLUSIVE", [VERDICT_FAIL] = "FAIL"
    };

    g_string_append_printf(page->text, "\nVerdict: %s\n", names[verdict]);
}
