/* What the readers of all formats share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/readers/reader.h"

enum {
    MAX_ENTRIES = 200000
};

static bool
count_entry(reader_t *reader)
{
    if (++reader->entries > MAX_ENTRIES)
        reader->error = "it has more than 200,000 datapoints and labels";
    return !reader->error;
}

const json_node_t *
reader_unquote(reader_t *reader, const json_node_t *node)
{
    return node && node->kind == JSON_KIND_STRING ? json_read(reader->scratch, node->text, NULL) : node;
}

const char *
reader_text(reader_t *reader, const json_node_t *object, const char *key)
{
    const json_node_t *member = json_member(object, key);

    if (!member || (member->kind == JSON_KIND_LITERAL && g_str_equal(member->text, "null")))
        return NULL;
    return dp_def_text(reader->pool, member->text);
}

bool
reader_begin(reader_t *reader, const json_node_t *id, dp_def_t *def)
{
    int64_t number;

    if (!json_integer(id, 0, UINT16_MAX, &number)) {
        reader->why_empty = "its datapoints have no ids; use the things model, or version 1.1 of the specification";
        return false;
    }
    *def = dp_def_blank((uint16_t)number);
    return count_entry(reader);
}

void
reader_bounds(reader_t *reader, const json_node_t *spec, dp_def_t *def)
{
    json_number(json_member(spec, "min"), &def->min);
    json_number(json_member(spec, "max"), &def->max);
    json_number(json_member(spec, "step"), &def->step);
    def->unit = reader_text(reader, spec, "unit");
}

void
reader_warn(reader_t *reader, uint16_t id, const char *predicate)
{
    if (!reader->warning)
        reader->warning = wmem_strdup_printf(reader->pool, "datapoint %u %s", id, predicate);
}

void
reader_refuse_scale(reader_t *reader, dp_def_t *def, const char *wanted)
{
    def->unit = NULL; /* it would be wrong beside the raw number */
    reader_warn(reader, def->id,
                wmem_strdup_printf(reader->scratch, "has a scale that is not %s, so its raw value is shown", wanted));
}

static void
add_label(reader_t *reader, dp_def_t *def, wmem_array_t *labels, dp_label_t label)
{
    if (!count_entry(reader))
        return;
    label.text = dp_def_text(reader->pool, label.text);
    if (!label.text)
        label.text = wmem_strdup_printf(reader->pool, "%" PRId64, label.number);
    wmem_array_append_one(labels, label);
    def->labels = wmem_array_get_raw(labels);
    def->label_count = wmem_array_get_count(labels);
    def->label_coverage = def->kind == DP_KIND_ENUM ? LABELS_COMPLETE : LABELS_SOME;
}

void
reader_label(reader_t *reader, dp_def_t *def, wmem_array_t *labels, const char *number, const char *text)
{
    dp_label_t label = { .number = g_strcmp0(number, "true") == 0, .text = text };

    if (label.number || g_strcmp0(number, "false") == 0 ||
        json_integer(&(json_node_t){ .text = number }, INT32_MIN, UINT32_MAX, &label.number))
        add_label(reader, def, labels, label);
}

void
reader_listed_labels(reader_t *reader, const json_node_t *list, dp_def_t *def)
{
    wmem_array_t *labels = wmem_array_new(reader->pool, sizeof(dp_label_t));
    int64_t number = 0;

    for (const json_node_t *label = json_first(list); label; label = label->next)
        add_label(reader, def, labels, (dp_label_t){ number++, label->text });
}

wmem_array_t *
reader_new_defs(reader_t *reader)
{
    return wmem_array_new(reader->pool, sizeof(dp_def_t));
}

void
reader_add_product(reader_t *reader, const char *id, packing_t packing, wmem_array_t *defs)
{
    product_def_t product = { .id = id, .packing = packing, .datapoints = dp_defs_from_array(defs) };

    if (product.datapoints.count > 0)
        wmem_array_append_one(reader->products, product);
    else if (!reader->why_empty)
        reader->why_empty = "it lists no datapoints";
}
