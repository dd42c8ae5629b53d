/* Remembers each datapoint's last value, and finds the report that confirms a write.
 *
 * Most dialects do not acknowledge a write. The MCU reports the datapoint instead, mostly with the value written.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/rules/writes.h"

#include "analysis/options.h"
#include "analysis/rules/pairing.h"

enum {
    OPEN_WRITES = 4 /* of one datapoint, as when a slider is dragged */
};

typedef struct {
    frame_record_t *record;
    dp_sample_t *sample;
} write_t;

typedef struct {
    const dp_sample_t *last_report;
    const dp_sample_t *last_seen;
    write_t writes[OPEN_WRITES]; /* not yet confirmed, oldest first */
    unsigned write_count;
} track_t;

static track_t *
track_of(writes_t *writes, uint16_t id)
{
    if (!writes->by_id)
        writes->by_id = wmem_map_new(wmem_file_scope(), g_direct_hash, g_direct_equal);

    track_t *track = wmem_map_lookup(writes->by_id, GUINT_TO_POINTER(id));
    if (!track) {
        track = wmem_new0(wmem_file_scope(), track_t);
        wmem_map_insert(writes->by_id, GUINT_TO_POINTER(id), track);
    }
    return track;
}

/* A report is compared with the last report, so that the one that confirms a write shows the change too. A write is
 * compared with the last value of either kind, since the MCU's wire may not have been captured.
 * Unchanged bytes share the copy that an earlier sample holds. */
static dp_sample_t
sample_of(const track_t *track, const dp_value_t *value, bool is_write)
{
    dp_sample_t sample = { .value = *value, .previous = is_write ? track->last_seen : track->last_report };

    sample.changed = !sample.previous || !dp_equal(&sample.previous->value, value);
    if (dp_is_bytes(value->type))
        sample.value.bytes =
            sample.changed ? wmem_memdup(wmem_file_scope(), value->bytes, value->length) : sample.previous->value.bytes;
    return sample;
}

static void
forget_writes(track_t *track, unsigned count)
{
    track->write_count -= count;
    memmove(track->writes, track->writes + count, track->write_count * sizeof track->writes[0]);
}

static bool
is_within(const frame_context_t *context, const write_t *write, unsigned reply_timeouts)
{
    return !context->record->is_timed ||
           context_elapsed(context, write->record->time_ns) <= NS_PER_MS * reply_timeouts * analysis_options.reply_ms;
}

/* A write of that very value, even if the device was slow. Failing that, an MCU may have rounded the last one; but
 * a report that merely repeats the old value may have crossed it. */
static write_t *
find_write(track_t *track, const frame_context_t *context, const dp_sample_t *report)
{
    write_t *end = track->writes + track->write_count;

    for (write_t *write = track->writes; write < end; write++) {
        if (dp_equal(&write->sample->value, &report->value) && is_within(context, write, 10))
            return write;
    }
    return track->write_count > 0 && report->changed && is_within(context, end - 1, 1) ? end - 1 : NULL;
}

/* Earlier writes of the datapoint are overtaken, and wait no longer. */
static void
confirm_write(track_t *track, const frame_context_t *context, dp_sample_t *report)
{
    write_t *write = find_write(track, context, report);

    if (!write)
        return;
    write->sample->linked_frame = context->record->number;
    report->linked_frame = write->record->number;
    pairing_link_confirmation(context, write->record);
    forget_writes(track, (unsigned)(write - track->writes) + 1);
}

static void
check_type(const track_t *track, const frame_context_t *context, const dp_value_t *value)
{
    if (track->last_seen && track->last_seen->value.type != value->type)
        context_add_finding(context, FAULT_TYPE_CHANGE, "Datapoint %u was of type %s, and is now of type %s", value->id,
                            val_to_str_const(track->last_seen->value.type, dp_type_names, "unknown"),
                            val_to_str_const(value->type, dp_type_names, "unknown"));
}

void
writes_add_frame(writes_t *writes, frame_context_t *context)
{
    wmem_array_t *values = context->candidate.decoded.datapoints;
    frame_record_t *record = context->record;

    if (!values)
        return;
    record->sample_count = (uint16_t)wmem_array_get_count(values);
    record->samples = store_samples(record->sample_count);

    for (unsigned i = 0; i < record->sample_count; i++) {
        const dp_value_t *value = wmem_array_index(values, i);
        track_t *track = track_of(writes, value->id);
        dp_sample_t *sample = &record->samples[i];

        *sample = sample_of(track, value, record_sets_datapoints(record));
        check_type(track, context, value);
        track->last_seen = sample;
        if (record_sets_datapoints(record)) {
            forget_writes(track, track->write_count == OPEN_WRITES);
            track->writes[track->write_count++] = (write_t){ record, sample };
        } else {
            confirm_write(track, context, sample);
            track->last_report = sample;
        }
    }
}
