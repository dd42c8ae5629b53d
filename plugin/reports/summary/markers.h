/* Which datapoints changed after each of the user's markers.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/datapoints.h"

/* What one datapoint did between a marker and the next. */
typedef struct {
    const datapoint_summary_t *datapoint;
    const dp_value_t *before; /* NULL if it had no value yet */
    const dp_value_t *after;
    unsigned count;
} marker_change_t;

typedef struct {
    const frame_record_t *record;
    wmem_list_t *changes; /* of marker_change_t, in the order of their first changes, without those that drift */
} marker_summary_t;

typedef struct {
    wmem_list_t *markers;  /* of marker_summary_t */
    wmem_list_t *drifting; /* of datapoint_summary_t: sensors that change whatever the user does */
} markers_summary_t;

/* `datapoints` is what datapoints_summarise() gave. */
markers_summary_t markers_summarise(const link_records_t *link, wmem_list_t *datapoints);
