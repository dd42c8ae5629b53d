/* A datapoint's row as people read it, in the text report and in the GUI's table.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/render/datapoint_cells.h"

#include "schema/describe.h"
#include "schema/schema.h"
#include "support/text.h"

enum {
    VALUE_BYTES = 28,
    CHANGE_BYTES = 48,
    LIST_BYTES = 60,
};

const char *const datapoint_headings[CELL_COUNT] = { "Id",      "Name", "Type",    "Set",         "Reported", "Lowest",
                                                     "Highest", "Last", "Changes", "Last change", "Values" };

static const char *
value_text(wmem_allocator_t *pool, const datapoint_summary_t *row, const dp_value_t *value)
{
    return value ? text_clipped(pool, schema_describe(pool, row->state, value).text, VALUE_BYTES) : "-";
}

static const char *
distinct_text(wmem_allocator_t *pool, const datapoint_summary_t *row)
{
    wmem_strbuf_t *text = wmem_strbuf_new(pool, "");

    if (row->distinct_count > DATAPOINT_FEW_VALUES)
        return wmem_strdup_printf(pool, "more than %d", DATAPOINT_FEW_VALUES);
    for (unsigned i = 0; i < row->distinct_count; i++)
        wmem_strbuf_append_printf(text, "%s%s", i ? ", " : "", value_text(pool, row, row->distinct[i]));
    if (text->len > LIST_BYTES)
        return wmem_strdup_printf(pool, "%u different", row->distinct_count);
    return wmem_strbuf_finalize(text);
}

const char *
datapoint_row_title(wmem_allocator_t *pool, const datapoint_summary_t *row)
{
    const char *name = schema_describe(pool, row->state, row->last).name;

    return name ? wmem_strdup_printf(pool, "%s(%u)", name, row->last->id) : text_from_integer(pool, row->last->id);
}

const char *
datapoint_change_text(wmem_allocator_t *pool, const datapoint_summary_t *row, const dp_value_t *before,
                      const dp_value_t *after)
{
    const dp_def_t *def = schema_find(row->state, after);

    return before && before->type == after->type ? describe_difference(pool, def, before, after)
                                                 : describe_value(pool, def, after);
}

static const char *
last_change_text(wmem_allocator_t *pool, const datapoint_summary_t *row)
{
    const datapoint_changes_t *changes = datapoint_changes(row);

    if (!changes->last)
        return "-";

    const char *text = datapoint_change_text(pool, row, &changes->last->previous->value, &changes->last->value);
    return wmem_strdup_printf(pool, "%s in frame %u", text_clipped(pool, text, CHANGE_BYTES), changes->last_frame);
}

void
datapoint_cells(wmem_allocator_t *pool, const datapoint_summary_t *row, const char *cells[CELL_COUNT])
{
    const char *name = schema_describe(pool, row->state, row->last).name;

    cells[CELL_ID] = text_from_integer(pool, row->last->id);
    cells[CELL_NAME] = name ? name : "-";
    cells[CELL_TYPE] = val_to_str_const(row->last->type, dp_type_names, "unknown");
    cells[CELL_SET] = text_from_integer(pool, row->writes);
    cells[CELL_REPORTED] = text_from_integer(pool, row->reports);
    cells[CELL_LOWEST] = value_text(pool, row, row->lowest);
    cells[CELL_HIGHEST] = value_text(pool, row, row->highest);
    cells[CELL_LAST] = value_text(pool, row, row->last);
    cells[CELL_CHANGES] = text_from_integer(pool, datapoint_changes(row)->count);
    cells[CELL_LAST_CHANGE] = last_change_text(pool, row);
    cells[CELL_VALUES] = distinct_text(pool, row);
}
