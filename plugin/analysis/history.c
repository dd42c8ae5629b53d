/* Remembers each datapoint's last value, and links a write to the report that confirms it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/history.h"

#include "analysis/store.h"

typedef struct {
    const dp_sample_t *last_report;
    const dp_sample_t *last_seen;
    dp_sample_t *open_write;
    frame_record_t *open_write_record;
} track_t;

static track_t *
track_of(history_t *history, uint16_t id)
{
    if (!history->by_id)
        history->by_id = wmem_map_new(wmem_file_scope(), g_direct_hash, g_direct_equal);

    track_t *track = wmem_map_lookup(history->by_id, GUINT_TO_POINTER(id));
    if (!track) {
        track = wmem_new0(wmem_file_scope(), track_t);
        wmem_map_insert(history->by_id, GUINT_TO_POINTER(id), track);
    }
    return track;
}

/* Unchanged bytes share the copy that an earlier sample holds. */
static dp_sample_t
sample_of(const track_t *track, const dp_value_t *value)
{
    dp_sample_t sample = { .value = *value, .previous = track->last_report };

    sample.changed = !sample.previous || !dp_equal(&sample.previous->value, value);
    if (dp_is_bytes(value->type))
        sample.value.bytes =
            sample.changed ? wmem_memdup(wmem_file_scope(), value->bytes, value->length) : sample.previous->value.bytes;
    return sample;
}

/* The next report confirms a write, unless it merely repeats the old value: that one may have crossed it. */
static void
confirm_write(track_t *track, const turn_t *turn, dp_sample_t *report)
{
    frame_record_t *write = track->open_write_record;

    if (!write || (!report->changed && !dp_equal(&report->value, &track->open_write->value)))
        return;

    track->open_write_record = NULL;
    track->open_write->linked_frame = turn->record->number;
    report->linked_frame = write->number;
    if (write->message->command->reply.exists && !write->message->command->reply_optional)
        return;
    if (!write->response)
        write->response = turn->record;
    if (!turn->record->request)
        turn->record->request = write;
}

static void
check_type(const track_t *track, const turn_t *turn, const dp_value_t *value)
{
    if (track->last_seen && track->last_seen->value.type != value->type)
        record_add_finding(turn->record, FAULT_TYPE_CHANGE, "Datapoint %u was of type %s, and is now of type %s",
                           value->id, val_to_str_const(track->last_seen->value.type, dp_type_names, "unknown"),
                           val_to_str_const(value->type, dp_type_names, "unknown"));
}

void
history_take_turn(history_t *history, turn_t *turn)
{
    const GArray *values = turn->reading.facts.datapoints;
    frame_record_t *record = turn->record;

    if (values->len == 0)
        return;
    record->samples = store_samples(values->len);
    record->sample_count = (uint16_t)values->len;

    for (unsigned i = 0; i < values->len; i++) {
        const dp_value_t *value = &g_array_index(values, dp_value_t, i);
        track_t *track = track_of(history, value->id);
        dp_sample_t *sample = &record->samples[i];

        *sample = sample_of(track, value);
        check_type(track, turn, value);
        track->last_seen = sample;
        if (record_sets_datapoints(record)) {
            track->open_write = sample;
            track->open_write_record = record;
        } else {
            confirm_write(track, turn, sample);
            track->last_report = sample;
        }
    }
}
