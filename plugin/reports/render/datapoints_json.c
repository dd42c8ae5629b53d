/* -z mculink,datapoints_json: the datapoint table and the markers for a program.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/render/datapoints_json.h"

#include <wsutil/json_dumper.h>

#include "reports/render/datapoint_data.h"
#include "reports/summary/markers.h"
#include "schema/schema.h"

typedef struct {
    json_dumper dumper;
    wmem_allocator_t *pool;
    unsigned link; /* from 1 */
} writer_t;

/* NULL gives null. */
static void
add_text(writer_t *writer, const char *key, const char *text)
{
    json_dumper_set_member_name(&writer->dumper, key);
    json_dumper_value_string(&writer->dumper, text);
}

static void
add_count(writer_t *writer, const char *key, unsigned count)
{
    json_dumper_set_member_name(&writer->dumper, key);
    json_dumper_value_anyf(&writer->dumper, "%u", count);
}

static void
begin_array(writer_t *writer, const char *key)
{
    json_dumper_set_member_name(&writer->dumper, key);
    json_dumper_begin_array(&writer->dumper);
}

/* `key` is NULL in an array. */
static void
add_value(writer_t *writer, const char *key, const datapoint_summary_t *row, const dp_value_t *value)
{
    datapoint_datum_t datum = value ? datapoint_datum(writer->pool, row, value) : (datapoint_datum_t){ 0 };

    if (key)
        json_dumper_set_member_name(&writer->dumper, key);
    if (datum.is_number)
        json_dumper_value_anyf(&writer->dumper, "%s", datum.text);
    else
        json_dumper_value_string(&writer->dumper, value && !datum.text ? "(secret)" : datum.text);
}

static void
add_last_change(writer_t *writer, const datapoint_summary_t *row)
{
    const datapoint_changes_t *changes = datapoint_changes(row);

    add_count(writer, "changes", changes->count);
    if (!changes->last) {
        add_text(writer, "last_change", NULL);
        return;
    }
    json_dumper_set_member_name(&writer->dumper, "last_change");
    json_dumper_begin_object(&writer->dumper);
    add_count(writer, "frame", changes->last_frame);
    add_value(writer, "from", row, &changes->last->previous->value);
    add_value(writer, "to", row, &changes->last->value);
    json_dumper_end_object(&writer->dumper);
}

static void
add_distinct(writer_t *writer, const datapoint_summary_t *row)
{
    if (row->distinct_count > DATAPOINT_FEW_VALUES) {
        add_text(writer, "values", NULL);
        return;
    }
    begin_array(writer, "values");
    for (unsigned i = 0; i < row->distinct_count; i++)
        add_value(writer, NULL, row, row->distinct[i]);
    json_dumper_end_array(&writer->dumper);
}

static void
add_datapoint(writer_t *writer, const datapoint_summary_t *row, bool drifts)
{
    dp_def_t def = schema_agreed(row->state, row->last);

    json_dumper_begin_object(&writer->dumper);
    add_count(writer, "id", row->last->id);
    add_text(writer, "name", def.name);
    add_text(writer, "type", val_to_str_const(row->last->type, dp_type_names, "unknown"));
    add_count(writer, "set", row->writes);
    add_count(writer, "reported", row->reports);
    add_value(writer, "lowest", row, row->lowest);
    add_value(writer, "highest", row, row->highest);
    add_value(writer, "last", row, row->last);
    add_text(writer, "unit", def.unit);
    add_text(writer, "last_text", schema_describe(writer->pool, row->state, row->last).text);
    add_last_change(writer, row);
    add_distinct(writer, row);
    json_dumper_set_member_name(&writer->dumper, "drifts");
    json_dumper_value_anyf(&writer->dumper, "%s", drifts ? "true" : "false");
    add_count(writer, "link", writer->link);
    json_dumper_end_object(&writer->dumper);
}

static void
add_marker(writer_t *writer, const marker_summary_t *marker)
{
    json_dumper_begin_object(&writer->dumper);
    add_text(writer, "text", record_marker(marker->record));
    add_count(writer, "frame", marker->record->number);
    add_count(writer, "link", writer->link);
    begin_array(writer, "changes");
    FOR_EACH_ITEM (const marker_change_t, change, marker->changes) {
        json_dumper_begin_object(&writer->dumper);
        add_count(writer, "id", change->after->id);
        add_value(writer, "from", change->datapoint, change->before);
        add_value(writer, "to", change->datapoint, change->after);
        add_count(writer, "steps", change->count);
        json_dumper_end_object(&writer->dumper);
    }
    json_dumper_end_array(&writer->dumper);
    json_dumper_end_object(&writer->dumper);
}

void
datapoints_json_write(page_t *page, wmem_list_t *links)
{
    writer_t writer = { .dumper = { .output_string = page->text, .flags = JSON_DUMPER_FLAGS_PRETTY_PRINT },
                        .pool = page->pool };
    markers_summary_t *markers = wmem_alloc_array(page->pool, markers_summary_t, wmem_list_count(links));

    json_dumper_begin_object(&writer.dumper);
    begin_array(&writer, "datapoints");
    FOR_EACH_ITEM (const link_summary_t, summary, links) {
        markers_summary_t *own = &markers[writer.link++];

        *own = markers_summarise(&summary->link, summary->datapoints);
        FOR_EACH_ITEM (const datapoint_summary_t, row, summary->datapoints)
            add_datapoint(&writer, row, wmem_list_find(own->drifting, row) != NULL);
    }
    json_dumper_end_array(&writer.dumper);
    begin_array(&writer, "markers");
    for (writer.link = 1; writer.link <= wmem_list_count(links); writer.link++) {
        FOR_EACH_ITEM (const marker_summary_t, marker, markers[writer.link - 1].markers)
            add_marker(&writer, marker);
    }
    json_dumper_end_array(&writer.dumper);
    json_dumper_end_object(&writer.dumper);
    json_dumper_finish(&writer.dumper);
}
