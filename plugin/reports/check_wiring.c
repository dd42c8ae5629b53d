/* The part of the check report that tells what was heard, and diagnoses the wiring.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/check_wiring.h"

#include "model/text.h"

enum {
    WIRES = 2,         /* that are diagnosed */
    MUCH_NOISE = 32,   /* bytes; fewer may be a glitch on a silent wire */
    SAME_PERCENT = 80, /* of frames that two wires must share to be one */
};

typedef struct {
    unsigned frames; /* those that a logger cut were whole on the wire */
    unsigned damaged;
    uint64_t noise_bytes;
} count_t;

typedef struct {
    unsigned frames[SENDER_COUNT];
    count_t all, wires[WIRES];
} traffic_t;

static void
count_record(count_t *count, const frame_record_t *record, const link_state_t *state)
{
    /* Bytes that a later packet finishes are counted there. */
    bool is_elsewhere = record->kind == RECORD_LATE_ESCAPE || (record->kind == RECORD_UNFINISHED && record->response);

    if (record_was_whole(record))
        count->frames++;
    else if (record_has_header(record) && !report_is_stray(state, record))
        count->damaged++;
    else if (!is_elsewhere)
        count->noise_bytes += record->length;
}

static traffic_t
count_traffic(const report_t *report, const link_state_t *state)
{
    traffic_t traffic = { 0 };

    for (unsigned i = 0; i < report->count; i++) {
        const frame_record_t *record = report->records[i];

        traffic.frames[record->sender] += record_was_whole(record);
        count_record(&traffic.all, record, state);
        if (record->wire < WIRES)
            count_record(&traffic.wires[record->wire], record, state);
    }
    return traffic;
}

static void
write_traffic(report_t *report, const traffic_t *traffic)
{
    const frame_record_t *first = report->records[0];
    const frame_record_t *last = report->records[report->count - 1];
    unsigned unknown = traffic->frames[SENDER_UNKNOWN];

    report_paragraph(
        report, 2,
        "Traffic: %u frame%s from the MCU, %u from the module%s, %u damaged, and %" PRIu64 " byte%s of noise, %s.",
        traffic->frames[SENDER_MCU], plurality(traffic->frames[SENDER_MCU], "", "s"), traffic->frames[SENDER_MODULE],
        unknown ? wmem_strdup_printf(report->pool, ", %u from either", unknown) : "", traffic->all.damaged,
        traffic->all.noise_bytes, plurality(traffic->all.noise_bytes, "", "s"),
        first->is_timed ? wmem_strconcat(report->pool, "in ",
                                         text_from_duration(report->pool, last->time_ns - first->time_ns), NULL)
                        : "without times, so no timing rule applies");
}

/* Whether nearly every frame of one wire has a twin on the other. */
static bool
wires_are_one(const report_t *report, const traffic_t *traffic)
{
    wmem_map_t *surplus = wmem_map_new(report->pool, g_direct_hash, g_direct_equal);
    uint64_t twins = 0;

    for (unsigned i = 0; i < report->count; i++) {
        const frame_record_t *record = report->records[i];

        if (record->kind != RECORD_FRAME || record->wire >= WIRES)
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
is_all_damaged(const count_t *count)
{
    return count->frames == 0 && count->damaged > 0 && count->noise_bytes < (uint64_t)MUCH_NOISE * count->damaged;
}

static bool
is_all_noise(const count_t *count)
{
    return count->frames == 0 && count->noise_bytes >= MUCH_NOISE;
}

static void
diagnose_one_side(report_t *report, const traffic_t *traffic)
{
    sender_t heard = traffic->frames[SENDER_MCU] ? SENDER_MCU : SENDER_MODULE;
    const char *silent = sender_noun(sender_opposite(heard));
    const count_t *other_wire = &traffic->wires[traffic->wires[0].frames > 0];

    if (is_all_damaged(other_wire)) {
        report_paragraph(report, 2, "Wiring: both wires are heard, but every frame of the %s's has a wrong checksum.",
                         silent);
    } else if (is_all_noise(other_wire)) {
        report_paragraph(report, 2,
                         "Wiring: the %s's wire carries only noise. Check that the %s uses the same baud rate as "
                         "the %s, and that the adapter is on its TX pin.",
                         silent, silent, sender_noun(heard));
    } else if (report->records[0]->has_two_ports) {
        report_paragraph(report, 2,
                         "Wiring: one wire is silent, the %s's. Check that the adapter's RX is on the %s's TX pin, "
                         "that they share a ground, and that the %s is running.",
                         silent, silent, silent);
    } else {
        report_paragraph(report, 2,
                         "Wiring: only one wire was heard, the %s's. The %s's is silent or was not captured, so "
                         "replies cannot be checked.",
                         sender_noun(heard), silent);
        report_judge(report, VERDICT_INCONCLUSIVE);
        return;
    }
    report_judge(report, VERDICT_FAIL);
}

static void
diagnose_no_frames(report_t *report, const count_t *all)
{
    if (is_all_damaged(all))
        report_paragraph(report, 2, "Wiring: frames are heard, but every one has a wrong checksum.");
    else if (all->noise_bytes > 0)
        report_paragraph(report, 2,
                         "Wiring: there is only noise, and no valid frame. Try another baud rate (9600 and 115200 "
                         "are usual, and --baud auto searches), and check the ground wire.");
    else
        report_paragraph(report, 2,
                         "Wiring: nothing was heard. Check that the device has power, and that each adapter's RX "
                         "and ground are connected.");
    report_judge(report, VERDICT_FAIL);
}

bool
check_wiring(report_t *report, const link_state_t *state)
{
    traffic_t traffic = count_traffic(report, state);
    bool are_one = wires_are_one(report, &traffic);

    if (report->count > 0)
        write_traffic(report, &traffic);
    if (traffic.all.frames == 0) {
        diagnose_no_frames(report, &traffic.all);
    } else if (are_one) {
        report_paragraph(report, 2, "Wiring: the same wire is on both ports. Move one adapter's RX to the other line.");
        report_judge(report, VERDICT_FAIL);
    } else if (traffic.frames[SENDER_UNKNOWN] == traffic.all.frames) {
        report_paragraph(report, 2, "Wiring: no frame shows who sent it, so replies cannot be checked.");
        report_judge(report, VERDICT_INCONCLUSIVE);
    } else if (!traffic.frames[SENDER_MCU] || !traffic.frames[SENDER_MODULE]) {
        diagnose_one_side(report, &traffic);
    } else {
        report_paragraph(report, 2, "Wiring: both sides were heard.");
    }
    return are_one;
}
