/* What a replacement firmware needs to know of the device: its datapoints, and what its MCU asks for.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/summary/device.h"

#include <math.h>

#include "reports/summary/summary.h"
#include "schema/describe.h"
#include "schema/schema.h"

/* A write in the capture is proof. Without one, only a definition that states the access is more than a guess. */
static void
find_access(device_datapoint_t *datapoint)
{
    const dp_def_t *def = &datapoint->def;
    bool is_stated = def->kind != DP_KIND_UNKNOWN && !def->class_is_assumed;

    datapoint->is_writable =
        datapoint->seen->writes > 0 || ((is_stated || def->is_informal) && def->dp_class == DP_CLASS_WRITABLE);
    datapoint->access_is_guess = datapoint->seen->writes == 0 && !is_stated;
}

/* Without bounds, from 0 to the next power of ten: 100 for a humidity of 55, and 1000 for 21.5 degrees in tenths. */
static void
find_range(device_datapoint_t *datapoint)
{
    const dp_def_t *def = &datapoint->def;
    double lowest = describe_raw(datapoint->seen->lowest), highest = describe_raw(datapoint->seen->highest);
    double reach = 10;

    datapoint->range_is_guess = !(isfinite(def->min) && isfinite(def->max) && def->min < def->max);
    while (reach < MAX(-lowest, highest) && reach < INT32_MAX)
        reach *= 10;
    if (datapoint->range_is_guess) {
        datapoint->min = lowest < 0 ? -reach : 0;
        datapoint->max = reach;
    } else {
        datapoint->min = MIN(def->min, lowest);
        datapoint->max = MAX(def->max, highest);
    }
    datapoint->min = CLAMP(floor(datapoint->min), INT32_MIN, INT32_MAX - 1);
    datapoint->max = CLAMP(ceil(datapoint->max), datapoint->min + 1, INT32_MAX);
}

static device_datapoint_t
describe_datapoint(const datapoint_summary_t *row)
{
    device_datapoint_t datapoint = { .seen = row,
                                     .def = schema_agreed(row->state, row->last),
                                     .id = row->last->id,
                                     .type = row->last->type,
                                     .is_secret = describe_hides(schema_find(row->state, row->last), row->last) };

    find_access(&datapoint);
    if (datapoint.type == DP_INT)
        find_range(&datapoint);
    return datapoint;
}

static unsigned
uses_of(const datapoint_summary_t *row)
{
    return row->writes + row->reports;
}

static wmem_list_t *
list_datapoints(wmem_allocator_t *pool, wmem_list_t *rows)
{
    wmem_list_t *list = wmem_list_new(pool);
    device_datapoint_t *last = NULL;

    FOR_EACH_ITEM (const datapoint_summary_t, row, rows) {
        if (last && last->id == row->last->id) {
            if (uses_of(row) > uses_of(last->seen))
                *last = describe_datapoint(row);
            last->has_other_type = true;
            continue;
        }
        last = wmem_new(pool, device_datapoint_t);
        *last = describe_datapoint(row);
        wmem_list_append(list, last);
    }
    return list;
}

static wmem_list_t *
list_unseen(const link_records_t *link, wmem_list_t *rows)
{
    const product_def_t *product = link->state ? schema_choose(link->state).product : NULL;
    g_autoptr(GHashTable) ids = g_hash_table_new(g_direct_hash, g_direct_equal);
    wmem_list_t *list = wmem_list_new(link->pool);

    FOR_EACH_ITEM (const datapoint_summary_t, row, rows)
        g_hash_table_add(ids, GUINT_TO_POINTER(row->last->id));
    for (unsigned i = 0; product && product->file && i < product->datapoints.count; i++) {
        if (g_hash_table_add(ids, GUINT_TO_POINTER(product->datapoints.items[i].id)))
            wmem_list_append(list, &product->datapoints.items[i]);
    }
    return list;
}

/* The dialects differ in the codes for this, but name them alike: Get local time, Get UTC time and Get time. */
static bool
is_time_request(const command_t *command)
{
    return g_str_has_prefix(command->name, "Get ") && g_str_has_suffix(command->name, " time");
}

static void
add_commands(device_summary_t *device, const link_records_t *link)
{
    g_autoptr(GHashTable) listed = g_hash_table_new(g_direct_hash, g_direct_equal);

    for (unsigned i = 0; i < link->count; i++) {
        const frame_record_t *record = link->records[i];
        const command_t *command = record->message ? record->message->command : NULL;

        if (!record_was_whole(record))
            continue;
        device->module_was_heard |= record->sender == SENDER_MODULE;
        if (!g_hash_table_add(listed, command ? (void *)command : GUINT_TO_POINTER(record->command)))
            continue;
        wmem_list_append(device->commands, (void *)record);
        device->asks_time |= command && is_time_request(command);
    }
}

device_summary_t
device_summarise(const link_records_t *link, wmem_list_t *datapoints)
{
    device_summary_t device = { .state = link->state,
                                .datapoints = list_datapoints(link->pool, datapoints),
                                .unseen = list_unseen(link, datapoints),
                                .commands = wmem_list_new(link->pool) };

    add_commands(&device, link);
    return device;
}

bool
device_has_option(const device_datapoint_t *datapoint, int number)
{
    const datapoint_summary_t *seen = datapoint->seen;

    if (dp_def_label(&datapoint->def, number))
        return true;
    if (datapoint->def.label_count == 0 || seen->distinct_count > DATAPOINT_FEW_VALUES)
        return number <= seen->highest->number;
    for (unsigned i = 0; i < seen->distinct_count; i++) {
        if (seen->distinct[i]->number == number)
            return true;
    }
    return false;
}
