/* -z mculink,datapoints: what each datapoint did.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/datapoint_table.h"

#include "schema/describe.h"

enum {
    FEW_VALUES = 8
};

/* A datapoint that changes type gets a row for each type, since their values do not compare. */
typedef struct {
    const link_state_t *state; /* at its last value */
    unsigned writes, reports;
    const dp_value_t *lowest, *highest, *last;
    const dp_value_t *distinct[FEW_VALUES];
    unsigned distinct_count; /* one more than fit means many */
} row_t;

typedef struct {
    report_t *report;
    GPtrArray *cells;
} table_t;

static bool
has_order(const dp_value_t *value)
{
    return value->type != DP_BITMAP && !dp_is_bytes(value->type);
}

static bool
is_less(const dp_value_t *a, const dp_value_t *b)
{
    return a->type == DP_DOUBLE ? a->real < b->real : a->number < b->number;
}

static void
note_distinct(row_t *row, const dp_value_t *value)
{
    if (row->distinct_count > FEW_VALUES)
        return;
    for (unsigned i = 0; i < row->distinct_count; i++) {
        if (dp_equal(row->distinct[i], value))
            return;
    }
    if (row->distinct_count < FEW_VALUES)
        row->distinct[row->distinct_count] = value;
    row->distinct_count++;
}

static void
count_value(GTree *rows, wmem_allocator_t *pool, const frame_record_t *record, const dp_value_t *value)
{
    void *key = GINT_TO_POINTER(value->id << 8 | value->type);
    row_t *row = g_tree_lookup(rows, key);

    if (!row) {
        row = wmem_new0(pool, row_t);
        row->lowest = row->highest = value;
        g_tree_insert(rows, key, row);
    }
    if (record_sets_datapoints(record))
        row->writes++;
    else
        row->reports++;
    if (has_order(value) && is_less(value, row->lowest))
        row->lowest = value;
    if (has_order(value) && is_less(row->highest, value))
        row->highest = value;
    row->last = value;
    row->state = record->state;
    note_distinct(row, value);
}

static const char *
value_text(wmem_allocator_t *pool, const row_t *row, const dp_value_t *value)
{
    return schema_describe(pool, row->state, value).text;
}

static const char *
distinct_text(wmem_allocator_t *pool, const row_t *row)
{
    wmem_strbuf_t *text = wmem_strbuf_new(pool, "");

    if (row->distinct_count > FEW_VALUES)
        return wmem_strdup_printf(pool, "more than %d", FEW_VALUES);
    for (unsigned i = 0; i < row->distinct_count; i++)
        wmem_strbuf_append_printf(text, "%s%s", i ? ", " : "", value_text(pool, row, row->distinct[i]));
    return wmem_strbuf_finalize(text);
}

static void
add_cells(GPtrArray *cells, const char *const *texts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        g_ptr_array_add(cells, (void *)texts[i]);
}

static int
compare_keys(const void *a, const void *b)
{
    return GPOINTER_TO_INT(a) - GPOINTER_TO_INT(b);
}

static gboolean
add_row(void *key _U_, void *value, void *data)
{
    const table_t *table = data;
    const row_t *row = value;
    wmem_allocator_t *pool = table->report->pool;
    const char *name = schema_describe(pool, row->state, row->last).name;
    const char *cells[] = {
        wmem_strdup_printf(pool, "%u", row->last->id),
        name ? name : "-",
        val_to_str_const(row->last->type, dp_type_names, "unknown"),
        wmem_strdup_printf(pool, "%u", row->writes),
        wmem_strdup_printf(pool, "%u", row->reports),
        has_order(row->last) ? value_text(pool, row, row->lowest) : "-",
        has_order(row->last) ? value_text(pool, row, row->highest) : "-",
        value_text(pool, row, row->last),
        distinct_text(pool, row),
    };

    add_cells(table->cells, cells, array_length(cells));
    return FALSE;
}

void
datapoint_table_write(report_t *report)
{
    static const char *const headings[] = { "Id",     "Name",    "Type", "Set",   "Reported",
                                            "Lowest", "Highest", "Last", "Values" };
    g_autoptr(GTree) rows = g_tree_new(compare_keys);

    for (unsigned i = 0; i < report->count; i++) {
        const frame_record_t *record = report->records[i];

        for (unsigned sample = 0; sample < record->sample_count; sample++)
            count_value(rows, report->pool, record, &record->samples[sample].value);
    }
    if (g_tree_nnodes(rows) == 0) {
        report_paragraph(report, 0, "No datapoints were seen. Those of Gizwits need the preference mculink.schema.");
        return;
    }

    table_t table = { report, g_ptr_array_new() };
    add_cells(table.cells, headings, array_length(headings));
    g_tree_foreach(rows, add_row, &table);
    report_table(report, table.cells, array_length(headings));
    g_ptr_array_unref(table.cells);
}
