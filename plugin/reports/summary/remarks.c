/* What a report mentions without failing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/summary/remarks.h"

#include "support/text.h"

enum {
    FLOOD_REPORTS = 50 /* in `flood_ns`; a busy power meter sends about ten */
};

static const int64_t flood_ns = 10000 * NS_PER_MS;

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

const remark_kind_t remark_kinds[] = {
    { "baud_rate", baud_rate, "Baud rate" },
    { "gpios", gpios, "Working mode" },
    { "product_change", product_change, "Product change" },
    { "failed_results", failed_results, "Failed results" },
    { "cloud_lost", cloud_losses, "Cloud" },
    { "report_flood", report_flood, "Flood" },
    { "unconfirmed_writes", unconfirmed_writes, "Writes" },
    { "readable_text", readable_text, "Text" },
    { "secrets", secrets, "Secrets" },
    { "joined_captures", joined_captures, "Joined" },
    { "marks_lost", lost_marks, "Format" },
    { 0 },
};
