/* -z mculink,check: what the link is, how it fared, and what to fix.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/check.h"

#include "model/text.h"
#include "reports/check_handshake.h"
#include "reports/check_wiring.h"

enum {
    FIRST_FRAMES = 3
};

typedef struct {
    unsigned count, listed;
    uint32_t frames[FIRST_FRAMES];
    const char *first_text;
} tally_t;

static void
write_dialect(report_t *report, const link_state_t *state)
{
    const dialect_t *dialect = state->dialect;
    const evidence_t *evidence = &state->evidence;

    if (evidence->weight == WEIGHT_NONE)
        report_paragraph(report, 2, "Dialect: %s (%s) is assumed, as no frame points to another.", dialect->title,
                         dialect->name);
    else
        report_paragraph(report, 2, "Dialect: %s (%s), because %s%s.", dialect->title, dialect->name, evidence->reason,
                         evidence->frame ? wmem_strdup_printf(report->pool, " (frame %u)", evidence->frame) : "");
}

static void
write_product(report_t *report, const link_state_t *final)
{
    wmem_strbuf_t *versions = wmem_strbuf_new(report->pool, "");
    const char *last = NULL;

    if (!final->product_id) {
        report_paragraph(report, 2, "Product: not known, as the capture holds no readable product info.");
        return;
    }
    for (unsigned i = 0; i < report->count; i++) {
        const frame_record_t *record = report->records[i];
        const char *version = record->state ? record->state->mcu_version : NULL;

        if (!version || g_strcmp0(version, last) == 0)
            continue;
        wmem_strbuf_append_printf(versions, last ? ", then %s" : ", MCU version %s",
                                  text_escaped(report->pool, version));
        if (last)
            wmem_strbuf_append_printf(versions, " from frame %u", record->number);
        last = version;
    }
    report_paragraph(report, 2, "Product: %s%s.", text_escaped(report->pool, final->product_id), versions->str);
}

static void
write_transfer(report_t *report, const transfer_t *transfer)
{
    const char *what = transfer->is_file ? "File" : "Update";

    if (transfer->sha256)
        report_paragraph(report, 2, "%s: %u bytes arrived whole in frames %u to %u.", what, transfer->size,
                         transfer->first_frame, transfer->completed_in);
    else
        report_paragraph(report, 2, "%s: the transfer from frame %u is %s, with %s.", what, transfer->first_frame,
                         transfer->is_suspect ? "damaged" : "incomplete",
                         transfer_progress_text(report->pool, transfer));
}

static void
write_transfers(report_t *report)
{
    for (unsigned i = 0; i < report->count; i++) {
        const transfer_note_t *note = record_transfer(report->records[i]);

        if (note && note->closes && image_extent(note->closes->image).count > 0)
            write_transfer(report, note->closes);
        if (note && (note->completes || transfer_stops_at(note)))
            write_transfer(report, note->transfer);
    }
}

static void
count_fault(tally_t *tally, const frame_record_t *record, const char *text)
{
    if (tally->count == 0)
        tally->first_text = text;
    if (tally->listed < FIRST_FRAMES && (tally->listed == 0 || tally->frames[tally->listed - 1] != record->number))
        tally->frames[tally->listed++] = record->number;
    tally->count++;
}

static void
count_faults(const report_t *report, const link_state_t *state, tally_t tallies[FAULT_COUNT])
{
    for (unsigned i = 0; i < report->count; i++) {
        const frame_record_t *record = report->records[i];
        const transfer_note_t *note = record_transfer(record);

        bool is_stray = report_is_stray(state, record);

        for (const finding_t *finding = record_findings(record); finding; finding = finding->next) {
            if (!finding->about_earlier && !is_stray)
                count_fault(&tallies[finding->fault], record, finding->text);
        }
        if (record->kind == RECORD_NOISE || is_stray)
            count_fault(&tallies[FAULT_NOISE], record, NULL);
        else if (record->kind == RECORD_ABANDONED)
            count_fault(&tallies[FAULT_ABANDONED], record, NULL);
        if (note && transfer_stops_at(note))
            count_fault(&tallies[FAULT_OTA_UNFINISHED], record, transfer_unfinished_text(report->pool, note->transfer));
    }
}

static void
write_fault(report_t *report, const fault_info_t *info, const tally_t *tally)
{
    wmem_strbuf_t *frames = wmem_strbuf_new(report->pool, "");

    for (unsigned i = 0; i < tally->listed; i++)
        wmem_strbuf_append_printf(frames, "%s%u", i ? ", " : "", tally->frames[i]);
    report_paragraph(report, 4, "  %s (%s): %u time%s, %sin frame%s %s.", info->summary, info->filter, tally->count,
                     plurality(tally->count, "", "s"), tally->count > tally->listed ? "first " : "",
                     plurality(tally->listed, "", "s"), frames->str);
    if (tally->first_text)
        report_paragraph(report, 4, "    Frame %u: %s.", tally->frames[0], tally->first_text);
    report_paragraph(report, 4, "    %s", info->advice);
}

/* Returns whether there were any. */
static bool
write_faults(report_t *report, const tally_t tallies[FAULT_COUNT], bool serious)
{
    bool any = false;

    for (int fault = 0; fault < FAULT_COUNT; fault++) {
        if (tallies[fault].count == 0 || (fault_infos[fault].severity >= PI_WARN) != serious)
            continue;
        if (!any)
            g_string_append(report->text, serious ? "\nFaults:\n" : "\nNotes:\n");
        write_fault(report, &fault_infos[fault], &tallies[fault]);
        any = true;
    }
    return any;
}

void
check_write(report_t *report)
{
    const link_state_t *state = report_final_state(report);
    tally_t tallies[FAULT_COUNT] = { 0 };
    bool wires_are_one = false;

    report_judge(report, VERDICT_PASS);
    if (state) {
        write_dialect(report, state);
        write_product(report, state);
    }
    if (report->is_filtered) {
        report_paragraph(report, 2, "Wiring and handshake: not judged, as a filter hides frames.");
        report_judge(report, VERDICT_INCONCLUSIVE);
    } else {
        wires_are_one = check_wiring(report, state);
    }
    if (state) {
        if (!report->is_filtered)
            check_handshake(report, state);
        if (state->network)
            report_paragraph(report, 2, "Network: the last state is \"%s\".", state->network);
        write_transfers(report);
    }

    count_faults(report, state, tallies);
    if (wires_are_one)
        tallies[FAULT_SWAPPED_WIRES].count = 0;
    if (write_faults(report, tallies, true))
        report_judge(report, VERDICT_FAIL);
    else if (state)
        g_string_append(report->text,
                        report->verdict == VERDICT_FAIL ? "\nOther faults: none.\n" : "\nFaults: none.\n");
    if (state)
        write_faults(report, tallies, false);
}
