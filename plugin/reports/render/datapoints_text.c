/* -z mculink,datapoints and -z mculink,markers: what each datapoint did, and what changed after each marker.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/render/datapoints_text.h"

#include "reports/render/datapoint_cells.h"
#include "reports/summary/markers.h"
#include "support/text.h"

enum {
    CHANGE_BYTES = 160
};

static void
add_cells(GPtrArray *cells, const char *const texts[CELL_COUNT])
{
    for (int i = 0; i < CELL_COUNT; i++)
        g_ptr_array_add(cells, (void *)texts[i]);
}

static void
write_table(page_t *page, const link_summary_t *summary)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new();
    const char *texts[CELL_COUNT];

    add_cells(cells, datapoint_headings);
    FOR_EACH_ITEM (const datapoint_summary_t, row, summary->datapoints) {
        datapoint_cells(page->pool, row, texts);
        add_cells(cells, texts);
    }
    page_table(page, cells, CELL_COUNT);
}

static void
write_change(page_t *page, const marker_change_t *change)
{
    const char *text = datapoint_change_text(page->pool, change->datapoint, change->before, change->after);

    g_string_append_printf(page->text, "  %s = %s", datapoint_row_title(page->pool, change->datapoint),
                           text_clipped(page->pool, text, CHANGE_BYTES));
    if (change->count > 1)
        g_string_append_printf(page->text, ", in %u steps", change->count);
    else if (!change->before)
        g_string_append(page->text, ", its first value");
    g_string_append_c(page->text, '\n');
}

static void
write_markers(page_t *page, markers_summary_t summary)
{
    wmem_strbuf_t *drifting = wmem_strbuf_new(page->pool, "");

    FOR_EACH_ITEM (const marker_summary_t, marker, summary.markers) {
        g_string_append_printf(page->text, "After %s (frame %u):\n",
                               text_quoted(page->pool, record_marker(marker->record)), marker->record->number);
        FOR_EACH_ITEM (const marker_change_t, change, marker->changes)
            write_change(page, change);
        if (wmem_list_count(marker->changes) == 0)
            g_string_append(page->text, "  nothing changed\n");
    }
    FOR_EACH_ITEM (const datapoint_summary_t, row, summary.drifting)
        wmem_strbuf_append_printf(drifting, "%s%s", drifting->len ? ", " : "", datapoint_row_title(page->pool, row));
    if (drifting->len > 0)
        page_paragraph(page, 2, "Drifting all the time, and so left out above: %s", drifting->str);
}

void
datapoints_text_write_link(page_t *page, const link_summary_t *summary)
{
    markers_summary_t markers = markers_summarise(&summary->link, summary->datapoints);

    if (wmem_list_count(summary->datapoints) == 0) {
        page_paragraph(page, 0, "No datapoints were seen. Those of Gizwits need the preference mculink.schema.");
        return;
    }
    write_table(page, summary);
    if (wmem_list_count(markers.markers) > 0)
        g_string_append_c(page->text, '\n');
    write_markers(page, markers);
}

void
datapoints_text_write_markers(page_t *page, const link_summary_t *summary)
{
    markers_summary_t markers = markers_summarise(&summary->link, summary->datapoints);

    if (wmem_list_count(markers.markers) == 0)
        page_paragraph(page, 0, "There are no markers. During a capture, type one just before you press a button.");
    write_markers(page, markers);
}
