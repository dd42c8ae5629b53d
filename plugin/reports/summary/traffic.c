/* Counts what was heard on a link.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/summary/traffic.h"

#include "wire/marks.h"

/* Two ports' packets can be out of order by less than this. */
static const int64_t longest_step_back_ns = 2000 * NS_PER_MS;

static void
count_record(traffic_count_t *count, const link_records_t *link, const frame_record_t *record)
{
    /* Bytes that a later packet finishes are counted there. */
    if (record->extras && record->extras->reassembled_in)
        return;
    if (record_was_whole(record))
        count->frames++;
    else if (record_has_header(record) && !link_records_is_foreign(link, record))
        count->damaged++;
    else if (!record_is_padding(record) && record->kind != RECORD_DISABLED)
        count->noise_bytes += record->length;
    if (record_was_whole(record) && record->message && !record->message->is_reply)
        count->requests[record->message->sender]++;
}

static void
count_frame(side_count_t *side, const link_records_t *link, const frame_record_t *record)
{
    if (side->frames++ == 0)
        side->first = record;
    side->last = record;
    side->cut += record->kind == RECORD_CUT && !record->lacks_checksum;
    side->foreign += record->state->dialect->framing != link->state->dialect->framing;
    if (!record_is_misfit(record))
        return;
    if (side->misfits++ == 0)
        side->first_misfit = record;
    side->has_varied_misfits |= record->command != side->first_misfit->command;
}

sender_t
traffic_misfit_side(const traffic_summary_t *traffic)
{
    for (sender_t sender = SENDER_MCU; sender < SENDER_COUNT; sender++) {
        const side_count_t *side = &traffic->sides[sender];

        if (side->has_varied_misfits && 2 * side->misfits > side->frames)
            return sender;
    }
    return SENDER_UNKNOWN;
}

/* Captures that were put end to end each have their own clock. */
static void
measure_duration(traffic_summary_t *traffic, const link_records_t *link)
{
    int64_t latest_ns = link->count > 0 ? link->records[0]->time_ns : 0;

    traffic->is_timed = link->count > 0 && link->records[0]->is_timed;
    for (unsigned i = 0; i < link->count; i++) {
        int64_t step_ns = link->records[i]->time_ns - latest_ns;
        bool starts_again = step_ns < -longest_step_back_ns;

        if (starts_again && !traffic->joined_in)
            traffic->joined_in = link->records[i]->number;
        if (starts_again || step_ns > 0)
            latest_ns += step_ns;
        traffic->duration_ns += MAX(step_ns, 0);
    }
}

/* From "Baud rate found: 9600 baud". */
static uint32_t
found_baud(const char *event)
{
    return (uint32_t)g_ascii_strtoull(event + strcspn(event, "0123456789"), NULL, 10);
}

traffic_summary_t
traffic_summarise(const link_records_t *link)
{
    traffic_summary_t traffic = { .baud = link->wires.baud };

    for (unsigned i = 0; i < link->count; i++) {
        const frame_record_t *record = link->records[i];

        if (record_was_whole(record))
            count_frame(&traffic.sides[record->sender], link, record);
        traffic.disabled_frames += record->kind == RECORD_DISABLED;
        if (record->extras && record->extras->event_mark == MARK_BAUD)
            traffic.baud = found_baud(record->extras->event);
        traffic.omits_mcu |= record->extras && record->extras->event_mark == MARK_UNLOGGED;
        count_record(&traffic.all, link, record);
        if (record->wire < TRAFFIC_WIRES)
            count_record(&traffic.wires[record->wire], link, record);
    }
    for (unsigned wire = 0; wire < TRAFFIC_WIRES; wire++)
        traffic.noise[wire] = noise_summarise(link, wire);
    measure_duration(&traffic, link);
    return traffic;
}
