/* What a report mentions besides faults: facts that help, and doubts that keep a link from passing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/summary/remarks.h"

#include "support/text.h"

enum {
    FLOOD_REPORTS = 50 /* in `flood_ns`; a busy power meter sends about ten */
};

static const int64_t flood_ns = 10000 * NS_PER_MS;
static const int64_t long_silence_ns = 60000 * NS_PER_MS;

/* Each returns its sentence, or NULL if there is nothing to say. */
typedef const char *remark_writer_t(const link_summary_t *summary);

#define SENTENCE(...) wmem_strdup_printf(summary->link.pool, __VA_ARGS__)

typedef struct {
    unsigned count;
    uint32_t first_frame;
} tally_t;

static void
tally_add(tally_t *tally, const frame_record_t *record, bool counts)
{
    if (counts && tally->count++ == 0)
        tally->first_frame = record->number;
}

/* "once, in frame 7" */
static const char *
tally_text(const link_summary_t *summary, tally_t tally)
{
    return tally.count == 1 ? SENTENCE("once, in frame %u", tally.first_frame)
                            : SENTENCE("%u times, first in frame %u", tally.count, tally.first_frame);
}

/* Facts */

static const char *
baud_rate(const link_summary_t *summary)
{
    return summary->traffic.baud ? SENTENCE("%u.", summary->traffic.baud) : NULL;
}

static const char *
gpios(const link_summary_t *summary)
{
    const link_state_t *state = summary->state;

    if (!state || !state->has_gpios)
        return NULL;
    return SENTENCE("the module handles the LED on GPIO %u, and the reset button on GPIO %u.", state->led_gpio,
                    state->reset_gpio);
}

static const char *
product_change(const link_summary_t *summary)
{
    const char *first = NULL;

    FOR_EACH_RECORD (record, &summary->link) {
        const char *id = record->state ? record->state->product_id : NULL;

        first = first ? first : id;
        if (id && !g_str_equal(id, first))
            return SENTENCE("from %s to %s, in frame %u. The capture may hold more than one device.",
                            text_escaped(summary->link.pool, first), text_escaped(summary->link.pool, id),
                            record->number);
    }
    return NULL;
}

static const char *
failed_results(const link_summary_t *summary)
{
    wmem_map_t *tallies = wmem_map_new(summary->link.pool, g_str_hash, g_str_equal);
    wmem_list_t *names = wmem_list_new(summary->link.pool);
    wmem_strbuf_t *text = wmem_strbuf_new(summary->link.pool, "");

    FOR_EACH_RECORD (record, &summary->link) {
        if (!record->reports_failure || !record->message || record->kind != RECORD_FRAME)
            continue;

        const char *name = record->message->command->name;
        if (!wmem_map_contains(tallies, name)) {
            wmem_map_insert(tallies, name, wmem_new0(summary->link.pool, tally_t));
            wmem_list_append(names, (void *)name);
        }
        tally_add(wmem_map_lookup(tallies, name), record, true);
    }
    FOR_EACH_ITEM (const char, name, names)
        wmem_strbuf_append_printf(text, "%s\"%s\" %s.", text->len ? " " : "", name,
                                  tally_text(summary, *(tally_t *)wmem_map_lookup(tallies, name)));
    return text->len ? text->str : NULL;
}

/* A module that starts up, as a sleeping one does for every report, has lost nothing. */
static const char *
cloud_losses(const link_summary_t *summary)
{
    tally_t losses = { 0 };
    bool was_connected = false;

    FOR_EACH_RECORD (record, &summary->link) {
        was_connected &= !record_has_role(record, ROLE_PRODUCT, false);
        if (record->kind != RECORD_FRAME || !record_has_role(record, ROLE_NETWORK, false))
            continue;

        bool is_connected = g_strcmp0(record->state->network, "connected to the cloud") == 0;
        tally_add(&losses, record, was_connected && !is_connected);
        was_connected = is_connected;
    }
    return losses.count ? SENTENCE("the connection was lost %s.", tally_text(summary, losses)) : NULL;
}

static const char *
report_flood(const link_summary_t *summary)
{
    const frame_record_t *recent[FLOOD_REPORTS] = { NULL };
    unsigned count = 0;

    FOR_EACH_RECORD (record, &summary->link) {
        if (!record_has_role(record, ROLE_REPORT, false) || record->request || !record->is_timed)
            continue;
        recent[count++ % FLOOD_REPORTS] = record;

        const frame_record_t *oldest = recent[count % FLOOD_REPORTS];
        int64_t span_ns = oldest ? record->time_ns - oldest->time_ns : 0;
        if (span_ns > 0 && span_ns <= flood_ns)
            return SENTENCE(
                "the MCU reports too fast: %d reports in %s, from frame %u. The module or the cloud may drop some.",
                FLOOD_REPORTS, text_from_duration(summary->link.pool, span_ns), oldest->number);
    }
    return NULL;
}

/* A report confirms every earlier write of its datapoint. */
static const char *
unconfirmed_writes(const link_summary_t *summary)
{
    wmem_map_t *reported_later = wmem_map_new(summary->link.pool, g_direct_hash, g_direct_equal);
    unsigned count = 0;
    const frame_record_t *first = NULL;
    uint16_t first_id = 0;

    for (unsigned i = summary->link.count; i-- > 0;) {
        const frame_record_t *record = summary->link.records[i];

        for (unsigned j = 0; j < record->sample_count; j++) {
            uint16_t id = record->samples[j].value.id;

            if (!record_sets_datapoints(record)) {
                wmem_map_insert(reported_later, GUINT_TO_POINTER(id), NULL);
            } else if (!wmem_map_contains(reported_later, GUINT_TO_POINTER(id))) {
                count++;
                first = record;
                first_id = id;
            }
        }
    }
    if (!first || summary->wiring.kind != WIRING_BOTH_HEARD || summary->faults[FAULT_WRITE_IGNORED].count)
        return NULL;
    return SENTENCE("no report confirms %u write%s, first of datapoint %u in frame %u. That is normal for a write-only "
                    "datapoint, or a value that does not change.",
                    count, plurality(count, "", "s"), first_id, first->number);
}

static const char *
readable_text(const link_summary_t *summary)
{
    tally_t lines = { 0 };

    FOR_EACH_RECORD (record, &summary->link)
        tally_add(&lines, record, record->is_text);
    return lines.count ? SENTENCE("the link carries readable text %s. Debug output belongs on another UART.",
                                  tally_text(summary, lines))
                       : NULL;
}

static const char *
secrets(const link_summary_t *summary)
{
    tally_t frames = { 0 };

    FOR_EACH_RECORD (record, &summary->link)
        tally_add(&frames, record, record->has_secret);
    if (!frames.count)
        return NULL;
    return SENTENCE("%u frame%s a secret, such as a password or a key. Before you share the capture, leave them out "
                    "with the filter !mculink.secret.",
                    frames.count, plurality(frames.count, " holds", "s hold"));
}

static const char *
joined_captures(const link_summary_t *summary)
{
    uint32_t frame = summary->traffic.joined_in;

    return frame ? SENTENCE("the time goes back in frame %u, as when captures are put end to end.", frame) : NULL;
}

static const char *
lost_marks(const link_summary_t *summary)
{
    if (!summary->link.wires.lacks_marks)
        return NULL;
    return "the file is no pcapng, so it cannot say which checksums a log lacked, or when a port was unplugged. If it "
           "was saved from one, check the original.";
}

/* Doubts */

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

/* Where heartbeats must go on, silence is a fault. Here they may pause, so the device may be asleep or dead. */
static const char *
long_silence(const link_summary_t *summary)
{
    const frame_record_t *last_frame = NULL, *end = NULL;
    bool expects_heartbeats = false;

    FOR_EACH_RECORD (record, &summary->link) {
        end = record;
        last_frame = record_was_whole(record) ? record : last_frame;
        expects_heartbeats |= record_has_role(record, ROLE_HEARTBEAT, false);
        expects_heartbeats &= !record_has_role(record, ROLE_HEARTBEAT_OFF, false);
    }
    if (!last_frame || !expects_heartbeats || !end->is_timed || summary->state->module_sleeps ||
        summary->faults[FAULT_HEARTBEAT_STOPPED].count > 0)
        return NULL;

    int64_t silence_ns = end->time_ns - last_frame->time_ns;
    return silence_ns < long_silence_ns
               ? NULL
               : SENTENCE("nothing is heard for %s after frame %u. The device may be asleep, or dead.",
                          text_from_duration(summary->link.pool, silence_ns), last_frame->number);
}

static const struct {
    const char *name;
    const char *label; /* NULL for a doubt */
    remark_writer_t *write;
} rows[] = {
    { "baud_rate", "Baud rate", baud_rate },
    { "gpios", "Working mode", gpios },
    { "product_change", "Product change", product_change },
    { "failed_results", "Failed results", failed_results },
    { "cloud_lost", "Cloud", cloud_losses },
    { "report_flood", "Flood", report_flood },
    { "unconfirmed_writes", "Writes", unconfirmed_writes },
    { "readable_text", "Text", readable_text },
    { "secrets", "Secrets", secrets },
    { "joined_captures", "Joined", joined_captures },
    { "marks_lost", "Format", lost_marks },
    { "capture_gap", NULL, capture_gaps },
    { "no_whole_frame", NULL, no_whole_frame },
    { "mostly_unknown", NULL, mostly_misfits },
    { "much_noise", NULL, much_noise },
    { "nothing_answered", NULL, nothing_answered },
    { "old_version", NULL, old_version },
    { "long_silence", NULL, long_silence },
};

wmem_list_t *
remarks_summarise(const link_summary_t *summary)
{
    wmem_list_t *remarks = wmem_list_new(summary->link.pool);

    for (size_t i = 0; i < array_length(rows); i++) {
        const char *text = rows[i].write(summary);
        remark_t remark = { rows[i].name, rows[i].label ? rows[i].label : "Doubt", text, .is_doubt = !rows[i].label };

        if (text)
            wmem_list_append(remarks, wmem_memdup(summary->link.pool, &remark, sizeof remark));
    }
    return remarks;
}
