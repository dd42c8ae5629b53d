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
    unsigned frames[SENDER_COUNT];
    unsigned total, damaged;
    uint64_t noise_bytes;
    struct {
        unsigned frames;
        uint64_t other_bytes;
    } wires[WIRES];
} traffic_t;

static traffic_t
count_traffic(const report_t *report)
{
    traffic_t traffic = { 0 };

    for (unsigned i = 0; i < report->count; i++) {
        const frame_record_t *record = report->records[i];
        bool is_frame = record->kind == RECORD_FRAME;
        /* Bytes that a later packet finishes are counted there. */
        unsigned length = record->kind == RECORD_UNFINISHED && record->response ? 0 : record->length;

        if (is_frame)
            traffic.frames[record->sender]++;
        else if (record_has_header(record))
            traffic.damaged++;
        else if (record->kind != RECORD_LATE_ESCAPE)
            traffic.noise_bytes += length;
        traffic.total += is_frame;
        if (record->wire < WIRES) {
            traffic.wires[record->wire].frames += is_frame;
            traffic.wires[record->wire].other_bytes += is_frame ? 0 : length;
        }
    }
    return traffic;
}

static void
write_traffic(report_t *report, const traffic_t *traffic)
{
    const frame_record_t *first = report->records[0];
    const frame_record_t *last = report->records[report->count - 1];
    unsigned unknown = traffic->frames[SENDER_UNKNOWN];

    report_say(
        report, 2,
        "Traffic: %u frame%s from the MCU, %u from the module%s, %u damaged, and %" PRIu64 " byte%s of noise, %s.",
        traffic->frames[SENDER_MCU], plurality(traffic->frames[SENDER_MCU], "", "s"), traffic->frames[SENDER_MODULE],
        unknown ? wmem_strdup_printf(report->pool, ", %u from either", unknown) : "", traffic->damaged,
        traffic->noise_bytes, plurality(traffic->noise_bytes, "", "s"),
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

static bool
has_noisy_wire(const traffic_t *traffic)
{
    for (int wire = 0; wire < WIRES; wire++) {
        if (traffic->wires[wire].frames == 0 && traffic->wires[wire].other_bytes >= MUCH_NOISE)
            return true;
    }
    return false;
}

static void
diagnose_one_side(report_t *report, const traffic_t *traffic)
{
    sender_t heard = traffic->frames[SENDER_MCU] ? SENDER_MCU : SENDER_MODULE;
    const char *silent = sender_noun(sender_opposite(heard));

    if (has_noisy_wire(traffic)) {
        report_say(report, 2,
                   "Wiring: the %s's wire carries only noise. Check that the %s uses the same baud rate as "
                   "the %s, and that the adapter is on its TX pin.",
                   silent, silent, sender_noun(heard));
        report_judge(report, VERDICT_FAIL);
    } else if (report->records[0]->has_two_ports) {
        report_say(report, 2,
                   "Wiring: one wire is silent, the %s's. Check that the adapter's RX is on the %s's TX pin, "
                   "that they share a ground, and that the %s is running.",
                   silent, silent, silent);
        report_judge(report, VERDICT_FAIL);
    } else {
        report_say(report, 2,
                   "Wiring: only one wire was heard, the %s's. The %s's is silent or was not captured, so "
                   "replies cannot be checked.",
                   sender_noun(heard), silent);
        report_judge(report, VERDICT_INCONCLUSIVE);
    }
}

void
check_wiring(report_t *report)
{
    traffic_t traffic = count_traffic(report);

    if (traffic.total + traffic.damaged + traffic.noise_bytes == 0) {
        report_say(report, 2,
                   "Wiring: nothing was heard. Check that the device has power, and that each adapter's RX "
                   "and ground are connected.");
        report_judge(report, VERDICT_FAIL);
        return;
    }

    write_traffic(report, &traffic);
    if (traffic.total == 0) {
        report_say(report, 2,
                   "Wiring: there is only noise, and no valid frame. Try another baud rate (9600 and 115200 "
                   "are usual, and --baud auto searches), and check the ground wire.");
        report_judge(report, VERDICT_FAIL);
    } else if (wires_are_one(report, &traffic)) {
        report_say(report, 2, "Wiring: the same wire is on both ports. Move one adapter's RX to the other line.");
        report_judge(report, VERDICT_FAIL);
    } else if (traffic.frames[SENDER_UNKNOWN] == traffic.total) {
        report_say(report, 2, "Wiring: no frame shows who sent it, so replies cannot be checked.");
        report_judge(report, VERDICT_INCONCLUSIVE);
    } else if (!traffic.frames[SENDER_MCU] || !traffic.frames[SENDER_MODULE]) {
        diagnose_one_side(report, &traffic);
    } else {
        report_say(report, 2, "Wiring: both sides were heard.");
    }
}
