/* What each datapoint did.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/link_records.h"

enum {
    DATAPOINT_FEW_VALUES = 8
};

/* A datapoint that changes type has one for each type, since their values do not compare. */
typedef struct {
    const link_state_t *state; /* at its last value */
    unsigned writes, reports;
    const dp_value_t *lowest, *highest; /* NULL for a type without an order */
    const dp_value_t *last;
    const dp_value_t *distinct[DATAPOINT_FEW_VALUES];
    unsigned distinct_count; /* one more than fit means many */
} datapoint_summary_t;

/* Of datapoint_summary_t, by id and type. */
wmem_list_t *datapoints_summarise(const link_records_t *link);
