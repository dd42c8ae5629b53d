/* A datapoint's row as people read it, in the text report and in the GUI's table.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/datapoints.h"

typedef enum {
    CELL_ID,
    CELL_NAME,
    CELL_TYPE,
    CELL_SET,
    CELL_REPORTED,
    CELL_LOWEST,
    CELL_HIGHEST,
    CELL_LAST,
    CELL_CHANGES,
    CELL_LAST_CHANGE,
    CELL_VALUES,
    CELL_COUNT
} datapoint_cell_t;

extern const char *const datapoint_headings[CELL_COUNT];

/* Each is short enough that no value makes the rows wrap. */
void datapoint_cells(wmem_allocator_t *pool, const datapoint_summary_t *row, const char *cells[CELL_COUNT]);

/* "temp_set(2)" or "2" */
const char *datapoint_row_title(wmem_allocator_t *pool, const datapoint_summary_t *row);

/* "19.0 ℃ → 21.5 ℃", or the one value if `before` is NULL. In a layout, only the parts that differ. */
const char *datapoint_change_text(wmem_allocator_t *pool, const datapoint_summary_t *row, const dp_value_t *before,
                                  const dp_value_t *after);
