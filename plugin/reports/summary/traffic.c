/* What was heard on a link, and what that says of the wiring.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/summary/traffic.h"

#include "wire/marks.h"

enum {
    MUCH_NOISE = 32,   /* bytes; fewer may be a glitch on a silent wire */
    SAME_PERCENT = 80, /* of frames that two wires must share to be one */
};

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
}

/* Whether nearly every frame of one wire has a twin on the other. */
static bool
wires_are_one(const link_records_t *link, const traffic_summary_t *traffic)
{
    wmem_map_t *surplus = wmem_map_new(link->pool, g_direct_hash, g_direct_equal);
    uint64_t twins = 0;

    for (unsigned i = 0; i < link->count; i++) {
        const frame_record_t *record = link->records[i];

        if (record->kind != RECORD_FRAME || record->wire >= TRAFFIC_WIRES)
            continue;

        int before = GPOINTER_TO_INT(wmem_map_lookup(surplus, GUINT_TO_POINTER(record->digest)));
        int after = before + (record->wire ? -1 : 1);
        twins += abs(after) < abs(before);
        wmem_map_insert(surplus, GUINT_TO_POINTER(record->digest), GINT_TO_POINTER(after));
    }
    return twins > 1 && 100 * twins >= (uint64_t)SAME_PERCENT * MAX(traffic->wires[0].frames, traffic->wires[1].frames);
}

/* Noise yields a false header now and then, but not more of them than noise. */
static bool
is_all_damaged(const traffic_count_t *count)
{
    return count->frames == 0 && count->noise_bytes < (uint64_t)MUCH_NOISE * count->damaged;
}

static wiring_t
diagnose_unheard_side(const link_records_t *link, const traffic_summary_t *traffic)
{
    const traffic_count_t *wire = &traffic->wires[traffic->wires[0].frames > 0];

    if (is_all_damaged(wire))
        return WIRING_SIDE_DAMAGED;
    if (wire->frames == 0 && wire->noise_bytes >= MUCH_NOISE)
        return WIRING_SIDE_NOISE;
    return link->wires.has_two_ports ? WIRING_SIDE_SILENT : WIRING_SIDE_NOT_CAPTURED;
}

static wiring_t
diagnose(const link_records_t *link, const traffic_summary_t *traffic)
{
    if (link->is_filtered)
        return WIRING_NOT_JUDGED;
    if (traffic->disabled_frames > traffic->all.frames)
        return WIRING_DIALECT_DISABLED;
    if (is_all_damaged(&traffic->all))
        return WIRING_ONLY_DAMAGED;
    if (traffic->all.frames == 0)
        return traffic->all.noise_bytes > 0 ? WIRING_ONLY_NOISE : WIRING_NOTHING_HEARD;
    if (wires_are_one(link, traffic))
        return WIRING_SAME_WIRE_TWICE;
    if (traffic->frames[SENDER_UNKNOWN] == traffic->all.frames)
        return WIRING_SENDERS_UNKNOWN;
    return traffic->unheard ? diagnose_unheard_side(link, traffic) : WIRING_BOTH_HEARD;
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
    static const unsigned inconclusive = 1 << WIRING_NOT_JUDGED | 1 << WIRING_DIALECT_DISABLED |
                                         1 << WIRING_SENDERS_UNKNOWN | 1 << WIRING_SIDE_NOT_CAPTURED;
    traffic_summary_t traffic = { .baud = link->wires.baud };

    for (unsigned i = 0; i < link->count; i++) {
        const frame_record_t *record = link->records[i];

        traffic.frames[record->sender] += record_was_whole(record);
        traffic.disabled_frames += record->kind == RECORD_DISABLED;
        if (record->extras && record->extras->event_mark == MARK_BAUD)
            traffic.baud = found_baud(record->extras->event);
        count_record(&traffic.all, link, record);
        if (record->wire < TRAFFIC_WIRES)
            count_record(&traffic.wires[record->wire], link, record);
        traffic.is_timed = link->records[0]->is_timed;
        traffic.duration_ns = record->time_ns - link->records[0]->time_ns;
    }
    if (!traffic.frames[SENDER_MCU] != !traffic.frames[SENDER_MODULE])
        traffic.unheard = traffic.frames[SENDER_MCU] ? SENDER_MODULE : SENDER_MCU;
    traffic.wiring = diagnose(link, &traffic);
    if (traffic.wiring != WIRING_BOTH_HEARD)
        traffic.verdict = inconclusive >> traffic.wiring & 1 ? VERDICT_INCONCLUSIVE : VERDICT_FAIL;
    return traffic;
}
