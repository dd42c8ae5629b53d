/* What keeps a link from passing, though it proves no fault.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/summary/doubts.h"

#include "support/text.h"

enum {
    SEVERAL = 3,
    MANY_START_UPS = 5,
};

static const int64_t long_silence_ns = 60000 * NS_PER_MS;
static const int64_t longest_burst_ns = 3000 * NS_PER_MS; /* of requests that wait for their replies */

static const char *
capture_gaps(const link_summary_t *summary)
{
    for (fault_t fault = 0; fault < FAULT_COUNT; fault++) {
        const fault_summary_t *gaps = &summary->faults[fault];

        if (fault_blames_capture(fault) && gaps->count > 0 && !gaps->is_waived)
            return SENTENCE(
                "the capture lacks part of the traffic, first at frame %u, and a fault may be in that part.",
                gaps->frames[0]);
    }
    return NULL;
}

static const char *
no_whole_frame(const link_summary_t *summary)
{
    for (sender_t sender = SENDER_MCU; sender < SENDER_COUNT; sender++) {
        const side_count_t *side = &summary->traffic.sides[sender];

        if (side->frames > 0 && side->cut == side->frames)
            return SENTENCE("every frame of the %s's is cut short, so none can be checked.", sender_noun(sender));
    }
    return NULL;
}

static const char *
mostly_misfits(const link_summary_t *summary)
{
    sender_t side = traffic_misfit_side(&summary->traffic);

    return side ? SENTENCE("most frames of the %s's are not known in this dialect.", sender_noun(side)) : NULL;
}

/* Without times, boot messages cannot be told from frames that were destroyed. */
static const char *
much_noise(const link_summary_t *summary)
{
    for (unsigned wire = 0; wire < TRAFFIC_WIRES && !summary->traffic.is_timed; wire++) {
        const wire_noise_t *noise = &summary->traffic.noise[wire];

        if (noise->frame_bytes > 0 && noise->lost_bytes > noise->frame_bytes)
            return "after start-up a wire carries more noise than frames.";
    }
    return NULL;
}

static const char *
nothing_answered(const link_summary_t *summary)
{
    FOR_EACH_RECORD (record, &summary->link) {
        if (record->request || (record->message && record->message->is_reply))
            return NULL;
    }
    return summary->wiring.kind == WIRING_BOTH_HEARD ? "neither side is seen to answer the other." : NULL;
}

/* The MCU may yet start the new image, so this is a fault only after a restart or the dialect's deadline. */
static const char *
old_version(const link_summary_t *summary)
{
    const frame_record_t *last = NULL;

    FOR_EACH_RECORD (record, &summary->link) {
        if (record_transfer(record) && record_transfer(record)->new_version)
            last = record;
    }
    if (!last || summary->faults[FAULT_NO_NEW_VERSION].count > 0 || summary->faults[FAULT_NO_NEW_VERSION].is_waived ||
        g_strcmp0(record_transfer(last)->old_version, record_transfer(last)->new_version) != 0)
        return NULL;
    return SENTENCE("after the update the MCU still gives its old version, in frame %u.", last->number);
}

/* Where heartbeats must go on, silence is a fault. What is left is a device that may be asleep or dead, and a log with
 * a piece missing. */
static const char *
long_silence(const link_summary_t *summary)
{
    const frame_record_t *last_frame = NULL;
    bool expects_heartbeats = false;

    if (!summary->state || !summary->traffic.is_timed || summary->faults[FAULT_HEARTBEAT_STOPPED].count > 0)
        return NULL;

    const limits_t *limits = summary->state->dialect->limits;
    bool is_steady = limits->heartbeat_ms && !limits->heartbeat_when_quiet;
    if (summary->state->module_sleeps || limits->module_is_switched)
        return NULL;
    FOR_EACH_RECORD (record, &summary->link) {
        int64_t silence_ns = last_frame ? record->time_ns - last_frame->time_ns : 0;
        bool is_end = record == summary->link.records[summary->link.count - 1] && !record_was_whole(record);
        bool resumes = is_steady && record_has_role(record, ROLE_HEARTBEAT, false);

        if (expects_heartbeats && silence_ns >= long_silence_ns && (is_end || resumes))
            return SENTENCE("nothing is heard for %s after frame %u. The device may have been asleep, off or dead.",
                            text_from_duration(summary->link.pool, silence_ns), last_frame->number);
        last_frame = record_was_whole(record) ? record : last_frame;
        expects_heartbeats |= record_has_role(record, ROLE_HEARTBEAT, false);
        expects_heartbeats &= !record_has_role(record, ROLE_HEARTBEAT_OFF, false) && !record_transfer(record);
    }
    return NULL;
}

/* Whether the order of the frames shows what answers what. Two files of raw bytes have no order between them: the
 * import counts the frames of each from the same made-up time. */
static bool
has_order(const link_summary_t *summary)
{
    const frame_record_t *const *records = summary->link.records;

    for (unsigned i = 1; i < summary->link.count && !summary->traffic.is_timed; i++) {
        if (records[i]->wire != records[i - 1]->wire && records[i]->time_ns == records[i - 1]->time_ns)
            return false;
    }
    return summary->wiring.kind == WIRING_BOTH_HEARD;
}

/* No deadline can pass in a file without times, but the order of its frames still shows an MCU that has stopped. */
static const char *
unanswered_without_times(const link_summary_t *summary)
{
    const frame_record_t *first = NULL;
    unsigned in_a_row = 0;

    if (summary->traffic.is_timed || !has_order(summary))
        return NULL;
    FOR_EACH_RECORD (record, &summary->link) {
        const command_t *command = record->message && !record->message->is_reply ? record->message->command : NULL;

        if (!command || record->sender != SENDER_MODULE || !command->reply.exists || command->reply_optional)
            continue;
        first = in_a_row == 0 ? record : first;
        in_a_row = record->response ? 0 : in_a_row + 1;
    }
    return in_a_row >= SEVERAL
               ? SENTENCE("the MCU does not answer from frame %u on. The file has no times, so no deadline applies.",
                          first->number)
               : NULL;
}

/* Likewise for a step that is never answered, although heartbeats show that there was time for it. */
static const char *
step_unanswered_without_times(const link_summary_t *summary)
{
    const frame_record_t *step = NULL;
    unsigned later_heartbeats = 0;

    if (summary->traffic.is_timed || !has_order(summary))
        return NULL;
    FOR_EACH_RECORD (record, &summary->link) {
        bool is_step = record_has_role(record, ROLE_QUERY, false) || record_has_role(record, ROLE_NETWORK, false);

        if (is_step && !record->response && !record->message->command->reply_optional && !step)
            step = record;
        if (step && record->response && record->message == step->message)
            step = NULL;
        later_heartbeats = step ? later_heartbeats + record_has_role(record, ROLE_HEARTBEAT, true) : 0;
    }
    return step && later_heartbeats > 0
               ? SENTENCE("\"%s\" in frame %u is never answered.", step->message->name, step->number)
               : NULL;
}

/* Without times, a boot loop looks like a device that is switched on several times. */
static const char *
start_ups_without_times(const link_summary_t *summary)
{
    unsigned start_ups = 0;
    bool got_through = true;

    if (summary->traffic.is_timed || !summary->state || summary->state->dialect->limits->module_is_switched ||
        summary->state->module_sleeps)
        return NULL;
    FOR_EACH_RECORD (record, &summary->link) {
        if (record_has_role(record, ROLE_PRODUCT, false)) {
            start_ups += got_through;
            got_through = false;
        }
        got_through |= record_has_role(record, ROLE_NETWORK, false);
    }
    return start_ups >= MANY_START_UPS
               ? SENTENCE("the module starts up %u times. The file has no times to tell how often that is.", start_ups)
               : NULL;
}

/* The first of several requests after a side's last frame, all of commands that it answered until then. */
static const frame_record_t *
first_no_longer_answered(const link_summary_t *summary, sender_t side)
{
    wmem_map_t *answered = wmem_map_new(summary->link.pool, g_direct_hash, g_direct_equal);
    const frame_record_t *last_word = summary->traffic.sides[side].last, *first = NULL;
    unsigned unanswered = 0;

    FOR_EACH_RECORD (record, &summary->link) {
        if (record->sender != sender_opposite(side) || !record->message || !record->message->command->reply.exists)
            continue;
        if (record->response) {
            wmem_map_insert(answered, record->message, NULL);
        } else if (record->number > last_word->number && wmem_map_contains(answered, record->message)) {
            first = first ? first : record;
            /* A burst at the very end may just have been cut off from its replies. */
            unanswered += !record->is_timed || record == first || record->time_ns - first->time_ns > longest_burst_ns;
        }
    }
    return unanswered >= SEVERAL ? first : NULL;
}

/* A missing reply is no fault where it is optional, as a BLE module's to a report, or where there are no times. But
 * a side that gave such replies, and then says nothing at all, may be dead. */
static const char *
stops_answering(const link_summary_t *summary)
{
    if (!has_order(summary) || summary->faults[FAULT_NO_RESPONSE].count > 0 || unanswered_without_times(summary))
        return NULL;
    for (sender_t side = SENDER_MCU; side < SENDER_COUNT; side++) {
        const frame_record_t *first =
            summary->traffic.sides[side].last ? first_no_longer_answered(summary, side) : NULL;

        if (first)
            return SENTENCE("the %s falls silent, and no longer answers \"%s\" from frame %u on.", sender_noun(side),
                            first->message->name, first->number);
    }
    return NULL;
}

typedef struct {
    const dp_value_t *reported;
    unsigned changes; /* asked for since the reported value last moved */
    uint32_t first_frame;
} standing_t;

/* What the rule on ignored writes lets pass may still be the fault: writes in quick succession, writes without times,
 * and writes that are answered with the old value. A child lock and a push button look the same. */
static const char *
writes_without_effect(const link_summary_t *summary)
{
    wmem_map_t *datapoints = wmem_map_new(summary->link.pool, g_direct_hash, g_direct_equal);
    wmem_list_t *all = wmem_list_new(summary->link.pool);
    const standing_t *first = NULL;
    unsigned total = 0;

    if (!has_order(summary) || summary->faults[FAULT_WRITE_IGNORED].count > 0 ||
        summary->faults[FAULT_WRITE_IGNORED].is_waived)
        return NULL;
    FOR_EACH_RECORD (record, &summary->link) {
        for (unsigned i = 0; i < record->sample_count; i++) {
            const dp_value_t *value = &record->samples[i].value;
            standing_t *standing = wmem_map_lookup(datapoints, GUINT_TO_POINTER(value->id));

            if (record_sets_datapoints(record)) {
                if (standing && !dp_equal(standing->reported, value) && standing->changes++ == 0)
                    standing->first_frame = record->number;
            } else if (!standing) {
                standing = wmem_memdup(summary->link.pool, &(standing_t){ .reported = value }, sizeof *standing);
                wmem_map_insert(datapoints, GUINT_TO_POINTER(value->id), standing);
                wmem_list_append(all, standing);
            } else if (!dp_equal(standing->reported, value)) {
                *standing = (standing_t){ .reported = value };
            }
        }
    }
    FOR_EACH_ITEM (const standing_t, standing, all) {
        total += standing->changes;
        if (standing->changes > 0 && (!first || standing->first_frame < first->first_frame))
            first = standing;
    }
    return first && total >= SEVERAL
               ? SENTENCE("%u writes ask for a change that no report shows, first of datapoint %u in frame %u.", total,
                          first->reported->id, first->first_frame)
               : NULL;
}

/* A Gizwits MCU acknowledges each control command and then reports, which shows even without a definition. */
static const char *
controls_without_report(const link_summary_t *summary)
{
    unsigned controls = 0;

    if (!has_order(summary) || !summary->state->dialect->syntax->packs_datapoints)
        return NULL;
    FOR_EACH_RECORD (record, &summary->link)
        controls = record_has_role(record, ROLE_REPORT, false) ? 0 : controls + record_sets_datapoints(record);
    return controls >= SEVERAL ? SENTENCE("no report follows the last %u control commands.", controls) : NULL;
}

const remark_kind_t doubt_kinds[] = {
    { "capture_gap", capture_gaps, "Doubt" },
    { "no_whole_frame", no_whole_frame, "Doubt" },
    { "mostly_unknown", mostly_misfits, "Doubt" },
    { "much_noise", much_noise, "Doubt" },
    { "nothing_answered", nothing_answered, "Doubt" },
    { "unanswered", unanswered_without_times, "Doubt" },
    { "step_unanswered", step_unanswered_without_times, "Doubt" },
    { "stops_answering", stops_answering, "Doubt" },
    { "many_start_ups", start_ups_without_times, "Doubt" },
    { "writes_without_effect", writes_without_effect, "Doubt" },
    { "controls_without_report", controls_without_report, "Doubt" },
    { "old_version", old_version, "Doubt" },
    { "long_silence", long_silence, "Doubt" },
    { 0 },
};
