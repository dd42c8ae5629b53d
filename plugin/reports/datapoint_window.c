/* Statistics → mculink Datapoints: the datapoint table as a sortable window.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/datapoint_window.h"

#include "reports/render/datapoint_cells.h"
#include "reports/tap.h"

#include <epan/stat_tap_ui.h>

enum {
    CELL_LINK = CELL_COUNT,
    COLUMN_COUNT
};

static const char title[] = "mculink Datapoints";

/* The cells that sort as numbers */
static const bool is_count[COLUMN_COUNT] = {
    [CELL_ID] = true, [CELL_SET] = true, [CELL_REPORTED] = true, [CELL_CHANGES] = true, [CELL_LINK] = true,
};

typedef struct {
    int64_t key; /* the link, the id and the type */
    unsigned index;
    datapoint_summary_t summary;
} row_t;

static GHashTable *rows; /* of row_t, while packets are being tapped */

/* All of these windows share one table, and each points into the rows that it was filled with. So the rows of an
 * earlier filling are kept until no window is left. */
static GPtrArray *retired;

static void
free_cell(stat_tap_table *table _U_, unsigned row _U_, unsigned column _U_, stat_tap_table_item_type *cell)
{
    if (cell->type == TABLE_ITEM_STRING)
        g_free((char *)cell->value.string_value);
}

static void
free_cells(void *data)
{
    stat_tap_table_item_type *cells = data;

    for (unsigned column = 0; column < COLUMN_COUNT; column++)
        free_cell(NULL, 0, column, &cells[column]);
    g_free(cells);
}

static void
reset_table(stat_tap_table *table)
{
    while (table->num_elements > 0)
        g_ptr_array_add(retired, table->elements[--table->num_elements]);
    g_hash_table_remove_all(rows);
}

static void
create_table(stat_tap_table_ui *ui)
{
    stat_tap_table *table = stat_tap_find_table(ui, title);

    if (table) {
        reset_table(table);
        return;
    }
    g_ptr_array_set_size(retired, 0);
    g_hash_table_remove_all(rows);
    stat_tap_add_table(ui, stat_tap_init_table(title, COLUMN_COUNT, 0, NULL));
}

static row_t *
row_of(stat_tap_table *table, uint32_t link, const dp_value_t *value)
{
    int64_t key = (int64_t)link << 32 | GPOINTER_TO_INT(datapoint_summary_key(value));
    row_t *row = g_hash_table_lookup(rows, &key);

    if (!row) {
        stat_tap_table_item_type cells[COLUMN_COUNT] = { 0 };

        for (unsigned column = 0; column < COLUMN_COUNT; column++)
            cells[column].type = is_count[column] ? TABLE_ITEM_UINT : TABLE_ITEM_STRING;
        cells[CELL_LINK].value.uint_value = link + 1;
        row = g_memdup2(&(row_t){ .key = key, .index = table->num_elements }, sizeof *row);
        g_hash_table_insert(rows, &row->key, row);
        stat_tap_init_table_row(table, row->index, COLUMN_COUNT, cells);
    }
    return row;
}

/* Wireshark does not say when the last packet has come, so each one leaves its rows ready to be drawn. */
static void
fill_row(stat_tap_table *table, const row_t *row, wmem_allocator_t *pool)
{
    const char *texts[CELL_COUNT];

    datapoint_cells(pool, &row->summary, texts);
    for (unsigned column = 0; column < CELL_COUNT; column++) {
        stat_tap_table_item_type *cell = stat_tap_get_field_data(table, row->index, column);

        free_cell(table, row->index, column, cell);
        if (is_count[column])
            cell->value.uint_value = (unsigned)g_ascii_strtoull(texts[column], NULL, 10);
        else
            cell->value.string_value = g_strdup(texts[column]);
    }
}

static tap_packet_status
add_packet(void *data, packet_info *pinfo, epan_dissect_t *edt _U_, const void *tapped, tap_flags_t flags _U_)
{
    stat_tap_table *table = g_array_index(((stat_data_t *)data)->stat_tap_data->tables, stat_tap_table *, 0);
    const record_batch_t *batch = tapped;

    for (size_t i = 0; i < batch->count; i++) {
        const frame_record_t *record = batch->records[i];

        for (unsigned sample = 0; sample < record->sample_count; sample++) {
            row_t *row = row_of(table, record->link, &record->samples[sample].value);

            datapoint_summary_add(&row->summary, record, &record->samples[sample]);
            fill_row(table, row, pinfo->pool);
        }
    }
    return TAP_PACKET_REDRAW;
}

/* The summaries point into records, which die with their file. */
static void
forget_rows(void)
{
    g_hash_table_remove_all(rows);
}

void
datapoint_window_register(void)
{
    static stat_tap_table_item columns[COLUMN_COUNT];
    static tap_param parameters[] = { { PARAM_FILTER, "filter", "Filter", NULL, true } };
    static stat_tap_table_ui ui = {
        .group = REGISTER_PACKET_STAT_GROUP_UNSORTED,
        .title = title,
        .tap_name = MCULINK_TAP,
        .cli_string = "mculink,table",
        .stat_tap_init_cb = create_table,
        .packet_func = add_packet,
        .stat_tap_reset_table_cb = reset_table,
        .stat_tap_free_table_item_cb = free_cell,
        .nfields = COLUMN_COUNT,
        .fields = columns,
        .nparams = array_length(parameters),
        .params = parameters,
    };

    for (unsigned column = 0; column < COLUMN_COUNT; column++) {
        const char *heading = column == CELL_LINK ? "Link" : datapoint_headings[column];

        columns[column] = is_count[column] ? (stat_tap_table_item){ TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, heading, "%u" }
                                           : (stat_tap_table_item){ TABLE_ITEM_STRING, TAP_ALIGN_LEFT, heading, "%s" };
    }
    rows = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, g_free);
    retired = g_ptr_array_new_with_free_func(free_cells);
    register_stat_tap_table_ui(&ui);
    register_cleanup_routine(forget_rows);
}
