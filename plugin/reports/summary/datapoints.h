/* What each datapoint did.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/link_records.h"

enum {
    DATAPOINT_FEW_VALUES = 8
};

/* A first value is no change. */
typedef struct {
    unsigned count;
    const dp_sample_t *last; /* or NULL */
    uint32_t last_frame;
} datapoint_changes_t;

/* A datapoint that changes type has one for each type, since their values do not compare. */
typedef struct {
    const link_state_t *state; /* at its last value */
    unsigned writes, reports;
    const dp_value_t *lowest, *highest; /* NULL for a type without an order */
    const dp_value_t *last;
    uint32_t bits_seen; /* those that were ever set in a bitmap */
    datapoint_changes_t written, reported;
    const dp_value_t *distinct[DATAPOINT_FEW_VALUES];
    unsigned distinct_count; /* one more than fit means many */
} datapoint_summary_t;

/* Of datapoint_summary_t, by id and type. */
wmem_list_t *datapoints_summarise(const link_records_t *link);

/* Counts one more sample. A summary starts as zeros. */
void datapoint_summary_add(datapoint_summary_t *row, const frame_record_t *record, const dp_sample_t *sample);

/* The same for all samples of one summary, and ordered as the list is. */
static inline void *
datapoint_summary_key(const dp_value_t *value)
{
    return GINT_TO_POINTER(value->id << 8 | value->type);
}

static inline bool
datapoint_sample_is_change(const dp_sample_t *sample)
{
    return sample->changed && sample->previous;
}

/* A write and the report that confirms it are one change, so writes count only where nothing was reported. */
static inline const datapoint_changes_t *
datapoint_changes(const datapoint_summary_t *row)
{
    return row->reports > 0 ? &row->reported : &row->written;
}
