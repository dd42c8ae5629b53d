/* -z mculink,datapoints_json: the datapoint table and the markers for a program.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/render/datapoints_json.h"

#include "reports/render/datapoint_data.h"
#include "reports/render/json_writer.h"
#include "reports/summary/markers.h"
#include "schema/schema.h"

typedef struct {
    json_dumper dumper;
    wmem_allocator_t *pool;
    unsigned link; /* from 1 */
} writer_t;

/* `key` is NULL in an array. */
static void
add_value(writer_t *writer, const char *key, const datapoint_summary_t *row, const dp_value_t *value)
{
    datapoint_datum_t datum = value ? datapoint_datum(writer->pool, row, value) : (datapoint_datum_t){ 0 };

    json_key(&writer->dumper, key);
    if (datum.is_number)
        json_dumper_value_anyf(&writer->dumper, "%s", datum.text);
    else
        json_dumper_value_string(&writer->dumper, value && !datum.text ? "(secret)" : datum.text);
}

static void
add_last_change(writer_t *writer, const datapoint_summary_t *row)
{
    const datapoint_changes_t *changes = datapoint_changes(row);

    json_put_count(&writer->dumper, "changes", changes->count);
    if (!changes->last) {
        json_put_text(&writer->dumper, "last_change", NULL);
        return;
    }
    json_dumper_set_member_name(&writer->dumper, "last_change");
    json_dumper_begin_object(&writer->dumper);
    json_put_count(&writer->dumper, "frame", changes->last_frame);
    add_value(writer, "from", row, &changes->last->previous->value);
    add_value(writer, "to", row, &changes->last->value);
    json_dumper_end_object(&writer->dumper);
}

static void
add_distinct(writer_t *writer, const datapoint_summary_t *row)
{
    if (row->distinct_count > DATAPOINT_FEW_VALUES) {
        json_put_text(&writer->dumper, "values", NULL);
        return;
    }
    json_dumper_begin_array(json_key(&writer->dumper, "values"));
    for (unsigned i = 0; i < row->distinct_count; i++)
        add_value(writer, NULL, row, row->distinct[i]);
    json_dumper_end_array(&writer->dumper);
}

static void
add_datapoint(writer_t *writer, const datapoint_summary_t *row, bool drifts)
{
    dp_def_t def = schema_agreed(row->state, row->last);

    json_dumper_begin_object(&writer->dumper);
    json_put_count(&writer->dumper, "id", row->last->id);
    json_put_text(&writer->dumper, "name", def.name);
    json_put_text(&writer->dumper, "type", val_to_str_const(row->last->type, dp_type_names, "unknown"));
    json_put_count(&writer->dumper, "set", row->writes);
    json_put_count(&writer->dumper, "reported", row->reports);
    add_value(writer, "lowest", row, row->lowest);
    add_value(writer, "highest", row, row->highest);
    add_value(writer, "last", row, row->last);
    json_put_text(&writer->dumper, "unit", def.unit);
    json_put_text(&writer->dumper, "last_text", schema_describe(writer->pool, row->state, row->last).text);
    add_last_change(writer, row);
    add_distinct(writer, row);
    json_dumper_set_member_name(&writer->dumper, "drifts");
    json_dumper_value_anyf(&writer->dumper, "%s", drifts ? "true" : "false");
    json_put_count(&writer->dumper, "link", writer->link);
    json_dumper_end_object(&writer->dumper);
}

static void
add_marker(writer_t *writer, const marker_summary_t *marker)
{
    json_dumper_begin_object(&writer->dumper);
    json_put_text(&writer->dumper, "text", record_marker(marker->record));
    json_put_count(&writer->dumper, "frame", marker->record->number);
    json_put_count(&writer->dumper, "link", writer->link);
    json_dumper_begin_array(json_key(&writer->dumper, "changes"));
    FOR_EACH_ITEM (const marker_change_t, change, marker->changes) {
        json_dumper_begin_object(&writer->dumper);
        json_put_count(&writer->dumper, "id", change->after->id);
        add_value(writer, "from", change->datapoint, change->before);
        add_value(writer, "to", change->datapoint, change->after);
        json_put_count(&writer->dumper, "steps", change->count);
        json_dumper_end_object(&writer->dumper);
    }
    json_dumper_end_array(&writer->dumper);
    json_dumper_end_object(&writer->dumper);
}

void
datapoints_json_write(page_t *page, wmem_list_t *links)
{
    writer_t writer = { .dumper = json_start(page), .pool = page->pool };
    markers_summary_t *markers = wmem_alloc_array(page->pool, markers_summary_t, wmem_list_count(links));

    json_dumper_begin_object(&writer.dumper);
    json_dumper_begin_array(json_key(&writer.dumper, "datapoints"));
    FOR_EACH_ITEM (const link_summary_t, summary, links) {
        markers_summary_t *own = &markers[writer.link++];

        *own = markers_summarise(&summary->link, summary->datapoints);
        FOR_EACH_ITEM (const datapoint_summary_t, row, summary->datapoints)
            add_datapoint(&writer, row, wmem_list_find(own->drifting, row) != NULL);
    }
    json_dumper_end_array(&writer.dumper);
    json_dumper_begin_array(json_key(&writer.dumper, "markers"));
    for (writer.link = 1; writer.link <= wmem_list_count(links); writer.link++) {
        FOR_EACH_ITEM (const marker_summary_t, marker, markers[writer.link - 1].markers)
            add_marker(&writer, marker);
    }
    json_dumper_end_array(&writer.dumper);
    json_dumper_end_object(&writer.dumper);
    json_dumper_finish(&writer.dumper);
}
