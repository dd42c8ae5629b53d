/* What each datapoint did.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/summary/datapoints.h"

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
note_distinct(datapoint_summary_t *row, const dp_value_t *value)
{
    if (row->distinct_count > DATAPOINT_FEW_VALUES)
        return;
    for (unsigned i = 0; i < row->distinct_count; i++) {
        if (dp_equal(row->distinct[i], value))
            return;
    }
    if (row->distinct_count < DATAPOINT_FEW_VALUES)
        row->distinct[row->distinct_count] = value;
    row->distinct_count++;
}

void
datapoint_summary_add(datapoint_summary_t *row, const frame_record_t *record, const dp_sample_t *sample)
{
    const dp_value_t *value = &sample->value;
    bool is_write = record_sets_datapoints(record);
    datapoint_changes_t *changes = is_write ? &row->written : &row->reported;

    row->writes += is_write;
    row->reports += !is_write;
    if (datapoint_sample_is_change(sample))
        *changes = (datapoint_changes_t){ changes->count + 1, sample, record->number };
    if (value->type == DP_BITMAP)
        row->bits_seen |= (uint32_t)value->number;
    if (has_order(value) && (!row->lowest || is_less(value, row->lowest)))
        row->lowest = value;
    if (has_order(value) && (!row->highest || is_less(row->highest, value)))
        row->highest = value;
    row->last = value;
    row->state = record->state;
    note_distinct(row, value);
}

static int
compare_keys(const void *a, const void *b)
{
    return GPOINTER_TO_INT(a) - GPOINTER_TO_INT(b);
}

wmem_list_t *
datapoints_summarise(const link_records_t *link)
{
    g_autoptr(GTree) rows = g_tree_new(compare_keys);
    wmem_list_t *list = wmem_list_new(link->pool);

    for (unsigned i = 0; i < link->count; i++) {
        const frame_record_t *record = link->records[i];

        for (unsigned sample = 0; sample < record->sample_count; sample++) {
            void *key = datapoint_summary_key(&record->samples[sample].value);

            if (!g_tree_lookup(rows, key))
                g_tree_insert(rows, key, wmem_new0(link->pool, datapoint_summary_t));
            datapoint_summary_add(g_tree_lookup(rows, key), record, &record->samples[sample]);
        }
    }
    for (GTreeNode *node = g_tree_node_first(rows); node; node = g_tree_node_next(node))
        wmem_list_append(list, g_tree_node_value(node));
    return list;
}
