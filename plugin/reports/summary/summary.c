/* Draws up the summary of a link: its parts first, then the verdict, then the cause.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/summary/summary.h"

#include "reports/summary/causes.h"
#include "reports/summary/doubts.h"
#include "reports/summary/waivers.h"

static const link_state_t *
final_state(const link_records_t *link)
{
    wmem_map_t *frames = wmem_map_new(link->pool, g_direct_hash, g_direct_equal);
    const link_state_t *state = NULL;
    unsigned most = 0;

    for (unsigned i = 0; i < link->count; i++) {
        const frame_record_t *record = link->records[i];

        if (!record_was_whole(record))
            continue;

        const framing_t *framing = record->state->dialect->framing;
        unsigned count = GPOINTER_TO_UINT(wmem_map_lookup(frames, framing)) + 1;
        wmem_map_insert(frames, framing, GUINT_TO_POINTER(count));
        if (count > most) {
            most = count;
            state = record->state;
        }
    }
    return state;
}

static void
note_version(link_summary_t *summary, const frame_record_t *record)
{
    wmem_list_frame_t *tail = wmem_list_tail(summary->versions);
    const frame_record_t *last = tail ? wmem_list_frame_data(tail) : NULL;

    if (!record->state || !record->state->mcu_version)
        return;
    if (!last || strcmp(record->state->mcu_version, last->state->mcu_version) != 0)
        wmem_list_append(summary->versions, (void *)record);
}

static void
count_fault(fault_summary_t *fault, const frame_record_t *record, const char *text)
{
    bool is_listed = fault->listed > 0 && fault->frames[fault->listed - 1] == record->number;

    if (fault->count++ == 0)
        fault->first_text = text;
    if (fault->listed < SUMMARY_FIRST_FRAMES && !is_listed)
        fault->frames[fault->listed++] = record->number;
}

static void
note_transfer(link_summary_t *summary, const link_records_t *link, const frame_record_t *record)
{
    const transfer_note_t *note = record_transfer(record);

    if (!note)
        return;
    if (note->closes && image_extent(note->closes->image).count > 0)
        wmem_list_append(summary->transfers, (void *)note->closes);
    if (note->completes || transfer_stops_at(note))
        wmem_list_append(summary->transfers, (void *)note->transfer);
    if (transfer_stops_at(note))
        count_fault(&summary->faults[FAULT_OTA_UNFINISHED], record,
                    transfer_unfinished_text(link->pool, note->transfer));
}

static void
note_faults(link_summary_t *summary, const link_records_t *link, const frame_record_t *record)
{
    bool is_foreign = link_records_is_foreign(link, record);

    if (record->kind == RECORD_NOISE || is_foreign)
        count_fault(&summary->faults[FAULT_NOISE], record, NULL);
    else if (record->kind == RECORD_ABANDONED)
        count_fault(&summary->faults[FAULT_ABANDONED], record, NULL);
    for (const finding_t *finding = record_findings(record); finding && !is_foreign; finding = finding->next) {
        if (!finding->about_earlier)
            count_fault(&summary->faults[finding->fault], record, finding->text);
    }
}

static void
weigh_faults(link_summary_t *summary)
{
    wiring_t wiring = summary->wiring.kind;
    bool is_judged = !summary->link.is_part && wiring != WIRING_BLENDED;

    /* With one side on both wires, one of the two flags has to be wrong. */
    if (wiring == WIRING_SAME_WIRE_TWICE || wiring == WIRING_TWO_ALIKE)
        summary->faults[FAULT_SWAPPED_WIRES].count = 0;
    for (fault_t rule = 0; rule < FAULT_COUNT; rule++) {
        fault_summary_t *fault = &summary->faults[rule];
        bool blames_device = fault_infos[rule].severity >= PI_WARN && !fault_blames_capture(rule);

        fault->is_waived = fault_is_waived(rule);
        fault->fails = fault->count > 0 && blames_device && is_judged && !fault->is_waived;
    }
}

static void
add_remarks(link_summary_t *summary, const remark_kind_t *kinds)
{
    for (const remark_kind_t *kind = kinds; kind->name; kind++) {
        remark_t remark = { kind->name, kind->label, kind->write(summary), .is_doubt = kinds == doubt_kinds };

        if (remark.text)
            wmem_list_append(summary->remarks, wmem_memdup(summary->link.pool, &remark, sizeof remark));
    }
}

/* PASS is earned: both sides were heard, start-up did not stop short, nothing failed, and nothing is in doubt. */
static verdict_t
judge(const link_summary_t *summary)
{
    verdict_t verdict = MAX(wiring_infos[summary->wiring.kind].verdict, summary->handshake.verdict);

    for (fault_t rule = 0; rule < FAULT_COUNT; rule++) {
        if (summary->faults[rule].fails)
            return VERDICT_FAIL;
    }

    FOR_EACH_ITEM (const remark_t, remark, summary->remarks) {
        if (remark->is_doubt)
            verdict = MAX(verdict, VERDICT_INCONCLUSIVE);
    }
    return verdict;
}

link_summary_t *
link_summarise(link_records_t *link)
{
    link_summary_t *summary = wmem_new0(link->pool, link_summary_t);

    summary->state = link->state = final_state(link);
    summary->link = *link;
    summary->first_frame = link->count > 0 ? link->records[0]->number : 0;
    summary->number = link->count > 0 ? link->records[0]->link + 1 : 1;
    summary->traffic = traffic_summarise(link);
    summary->wiring = wiring_summarise(link, &summary->traffic);
    summary->handshake = handshake_summarise(link, &summary->wiring);
    summary->datapoints = datapoints_summarise(link);
    summary->versions = wmem_list_new(link->pool);
    summary->transfers = wmem_list_new(link->pool);
    for (unsigned i = 0; i < link->count; i++) {
        note_version(summary, link->records[i]);
        note_transfer(summary, link, link->records[i]);
        note_faults(summary, link, link->records[i]);
    }
    weigh_faults(summary);
    summary->remarks = wmem_list_new(link->pool);
    add_remarks(summary, remark_kinds);
    add_remarks(summary, doubt_kinds);
    summary->verdict = judge(summary);
    if (summary->verdict == VERDICT_FAIL)
        summary->cause = cause_of(summary);
    return summary;
}
