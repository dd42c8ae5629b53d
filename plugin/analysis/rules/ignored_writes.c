/* Finds writes that the MCU ignores, or echoes with their bytes swapped.
 *
 * Most writes without a report are healthy. A light never reports its write-only datapoint, a write of the present
 * value needs no report, and of a slider's many writes only the last may get one. So only a change counts, to a
 * datapoint that the MCU has reported, and only once the reply timeout has passed after the last write. Even then one
 * can be lost on the wire: the fault is the second of one datapoint. A slow device, such as a curtain, clears a
 * change by reporting its value later.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/rules/ignored_writes.h"

#include "analysis/options.h"

/* An equal write after this long is the user trying again, and no repeat by the module. */
static const int64_t retry_ns = 1000 * NS_PER_MS;

typedef struct watched_datapoint {
    struct watched_datapoint *next_waiting;
    const dp_value_t *reported; /* the last, or NULL */
    frame_record_t *write;      /* of the last change that no report has followed, or NULL */
    const dp_value_t *written;
    bool is_listed;    /* in `waiting` */
    bool is_counted;   /* the write is overdue, and in `ignored` */
    bool has_accepted; /* the MCU has taken some change of it */
    unsigned ignored;
} watched_datapoint_t;

static watched_datapoint_t *
datapoint_of(ignored_writes_t *writes, uint16_t id)
{
    if (!writes->by_id)
        writes->by_id = wmem_map_new(wmem_file_scope(), g_direct_hash, g_direct_equal);

    watched_datapoint_t *datapoint = wmem_map_lookup(writes->by_id, GUINT_TO_POINTER(id));
    if (!datapoint) {
        datapoint = wmem_new0(wmem_file_scope(), watched_datapoint_t);
        wmem_map_insert(writes->by_id, GUINT_TO_POINTER(id), datapoint);
    }
    return datapoint;
}

static bool
is_waiting(const watched_datapoint_t *datapoint)
{
    return datapoint->write && !datapoint->is_counted;
}

static void
count_ignored(watched_datapoint_t *datapoint, const frame_context_t *context)
{
    datapoint->is_counted = true;
    if (++datapoint->ignored > 1)
        context_add_late_finding(context, datapoint->write, FAULT_WRITE_IGNORED,
                                 wmem_strdup_printf(context->pool, "The MCU has ignored %u changes to datapoint %u",
                                                    datapoint->ignored, datapoint->written->id));
}

void
ignored_writes_check_time(ignored_writes_t *writes, const frame_context_t *context)
{
    for (watched_datapoint_t **link = &writes->waiting; *link;) {
        watched_datapoint_t *datapoint = *link;

        if (is_waiting(datapoint) &&
            context_elapsed(context, datapoint->write->time_ns) > analysis_options.reply_ms * NS_PER_MS)
            count_ignored(datapoint, context);
        datapoint->is_listed = is_waiting(datapoint);
        if (datapoint->is_listed)
            link = &datapoint->next_waiting;
        else
            *link = datapoint->next_waiting;
    }
}

void
ignored_writes_forget(ignored_writes_t *writes)
{
    for (; writes->waiting; writes->waiting = writes->waiting->next_waiting) {
        writes->waiting->write = NULL;
        writes->waiting->is_listed = false;
    }
}

static void
add_write(ignored_writes_t *writes, watched_datapoint_t *datapoint, const frame_context_t *context,
          const dp_value_t *value)
{
    bool is_change = datapoint->reported && !dp_equal(datapoint->reported, value);
    bool has_waited = is_waiting(datapoint) && context_elapsed(context, datapoint->write->time_ns) >= retry_ns;

    /* Trying again, or switching back, shows that the user has seen no effect. */
    if (has_waited && (dp_equal(datapoint->written, value) || !is_change))
        count_ignored(datapoint, context);
    datapoint->write = is_change && context->can_judge && !context->restarting ? context->record : NULL;
    datapoint->written = value;
    datapoint->is_counted = false;
    if (datapoint->write && !datapoint->is_listed) {
        datapoint->next_waiting = writes->waiting;
        datapoint->is_listed = true;
        writes->waiting = datapoint;
    }
}

static bool
is_swapped(const dp_value_t *written, const dp_value_t *echo)
{
    if (!dp_is_number(echo->type) || echo->type != written->type || echo->number == written->number)
        return false;
    if (echo->length == 2)
        return (uint16_t)echo->number == GUINT16_SWAP_LE_BE((uint16_t)written->number);
    return echo->length == 4 && (uint32_t)echo->number == GUINT32_SWAP_LE_BE((uint32_t)written->number);
}

/* A curtain that is sent to 50 reports 49 when it gets there. */
static bool
has_moved_closer(const watched_datapoint_t *datapoint, const dp_value_t *before, const dp_value_t *now)
{
    if (!before || !dp_is_number(now->type) || before->type != now->type || datapoint->written->type != now->type)
        return false;
    return ABS(now->number - datapoint->written->number) < ABS(before->number - datapoint->written->number) / 2;
}

static void
add_report(watched_datapoint_t *datapoint, const frame_context_t *context, const dp_value_t *value)
{
    const dp_value_t *before = datapoint->reported;
    bool has_moved = before && !dp_equal(before, value);

    if (datapoint->written && is_swapped(datapoint->written, value))
        context_add_finding(context, FAULT_BYTE_ORDER,
                            "Datapoint %u was set to %" PRId64 ", and is reported as %" PRId64, value->id,
                            datapoint->written->number, value->number);
    datapoint->reported = value;
    if (!datapoint->write || !datapoint->written) {
        datapoint->written = NULL;
        return;
    }

    /* In time, any new value will do, as the MCU may round or limit it. So will the old one from an MCU that has
     * taken other changes: it refuses this one on purpose, as under a child lock. */
    bool is_taken = dp_equal(datapoint->written, value) || has_moved_closer(datapoint, before, value) ||
                    (has_moved && !datapoint->is_counted);
    if (!is_taken && (datapoint->is_counted || !datapoint->has_accepted))
        return;
    if (datapoint->is_counted) {
        datapoint->ignored--;
        record_drop_finding(datapoint->write, FAULT_WRITE_IGNORED);
    }
    datapoint->has_accepted = true;
    datapoint->write = NULL;
    datapoint->written = NULL;
}

void
ignored_writes_add_frame(ignored_writes_t *writes, const frame_context_t *context)
{
    const frame_record_t *record = context->record;

    for (unsigned i = 0; i < record->sample_count; i++) {
        const dp_value_t *value = &record->samples[i].value;

        if (record_sets_datapoints(record))
            add_write(writes, datapoint_of(writes, value->id), context, value);
        else
            add_report(datapoint_of(writes, value->id), context, value);
    }
    ignored_writes_check_time(writes, context);
}
