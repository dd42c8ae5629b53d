/* -z mculink,datapoints: what each datapoint did.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/render/datapoints_text.h"

#include "schema/schema.h"

static const char *
value_text(wmem_allocator_t *pool, const datapoint_summary_t *row, const dp_value_t *value)
{
    return value ? schema_describe(pool, row->state, value).text : "-";
}

static const char *
distinct_text(wmem_allocator_t *pool, const datapoint_summary_t *row)
{
    wmem_strbuf_t *text = wmem_strbuf_new(pool, "");

    if (row->distinct_count > DATAPOINT_FEW_VALUES)
        return wmem_strdup_printf(pool, "more than %d", DATAPOINT_FEW_VALUES);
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

static void
add_row(GPtrArray *cells, wmem_allocator_t *pool, const datapoint_summary_t *row)
{
    const char *name = schema_describe(pool, row->state, row->last).name;
    const char *texts[] = {
        wmem_strdup_printf(pool, "%u", row->last->id),
        name ? name : "-",
        val_to_str_const(row->last->type, dp_type_names, "unknown"),
        wmem_strdup_printf(pool, "%u", row->writes),
        wmem_strdup_printf(pool, "%u", row->reports),
        value_text(pool, row, row->lowest),
        value_text(pool, row, row->highest),
        value_text(pool, row, row->last),
        distinct_text(pool, row),
    };

    add_cells(cells, texts, array_length(texts));
}

void
datapoints_text_write_link(page_t *page, const link_summary_t *summary)
{
    static const char *const headings[] = { "Id",     "Name",    "Type", "Set",   "Reported",
                                            "Lowest", "Highest", "Last", "Values" };
    g_autoptr(GPtrArray) cells = g_ptr_array_new();

    if (wmem_list_count(summary->datapoints) == 0) {
        page_paragraph(page, 0, "No datapoints were seen. Those of Gizwits need the preference mculink.schema.");
        return;
    }
    add_cells(cells, headings, array_length(headings));
    FOR_EACH_ITEM (const datapoint_summary_t, row, summary->datapoints)
        add_row(cells, page->pool, row);
    page_table(page, cells, array_length(headings));
}
