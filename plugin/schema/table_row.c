/* One row of the user's table: its cells as typed, and what they say.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/table_row.h"

#include "schema/layout_text.h"
#include "support/json.h"
#include "support/pattern.h"

/* Decimal, or hex after 0x. */
static bool
read_integer(const char *text, int64_t min, int64_t max, int64_t *value)
{
    g_autofree char *stripped = g_strstrip(g_strdup(text ? text : ""));

    return json_integer(&(json_node_t){ .text = stripped }, min, max, value);
}

static bool
read_optional_number(wmem_allocator_t *pool, const char *cell, double *value)
{
    const char *text = dp_def_text(pool, cell);

    return !text || json_number(&(json_node_t){ .text = text }, value);
}

bool
table_row_id(const table_row_t *row, uint16_t *id)
{
    int64_t number = 0;
    bool is_id = read_integer(row->id, 0, UINT16_MAX, &number);

    *id = (uint16_t)number;
    return is_id;
}

/* The definition keeps its labels for the other numbers. */
static void
lay_labels(wmem_array_t *labels, dp_def_t *def)
{
    unsigned own_count = wmem_array_get_count(labels);

    for (unsigned i = 0; i < def->label_count; i++) {
        const dp_def_t own = { .labels = wmem_array_get_raw(labels), .label_count = own_count };

        if (!dp_def_label(&own, def->labels[i].number))
            wmem_array_append(labels, &def->labels[i], 1);
    }
    def->labels = wmem_array_get_raw(labels);
    def->label_count = wmem_array_get_count(labels);
    def->label_coverage = LABELS_SOME; /* the user may still be finding them out */
    def->choices = NULL;
}

/* "eco, comfort, 5=away": a label without a number follows the one before, as in a C enum. */
static bool
read_labels(wmem_allocator_t *pool, const char *cell, dp_def_t *def)
{
    static pattern_t separator = { .source = "[,;\\x{ff0c}\\x{ff1b}]" };
    g_autofree char *valid = g_utf8_make_valid(cell ? cell : "", -1);
    g_auto(GStrv) items = g_regex_split(pattern_regex(&separator), valid, 0);
    wmem_array_t *labels = wmem_array_new(pool, sizeof(dp_label_t));
    dp_label_t label = { 0 };

    for (char **item = items; *item; item++, label.number++) {
        g_auto(GStrv) sides = g_strsplit(*item, "=", 2);
        bool has_number = sides[0] && sides[1];

        if (has_number && !read_integer(sides[0], INT32_MIN, UINT32_MAX, &label.number))
            return false;
        label.text = dp_def_text(pool, sides[has_number]);
        if (label.text)
            wmem_array_append_one(labels, label);
    }
    if (wmem_array_get_count(labels) > 0)
        lay_labels(labels, def);
    return true;
}

/* What a file says of another type is of no use. A Gizwits payload has no types but its definition's. */
static void
apply_type(const table_row_t *row, dp_def_t *def)
{
    if (row->type && def->place.length == 0) {
        dp_def_t typed = dp_def_blank(def->id);

        dp_def_set_type(&typed, row->type - 1);
        typed.class_is_assumed = true;
        if (dp_def_accepts(def, typed.type)) {
            typed.name = def->name;
            typed.is_secret = def->is_secret;
        }
        if (typed.kind != def->kind || !dp_def_accepts(def, typed.type))
            *def = typed;
    }
}

/* Returns NULL, or what is wrong. Without a type from the row, the layout or a file, the value is taken to be raw. */
static const char *
apply_layout(wmem_allocator_t *pool, const table_row_t *row, dp_def_t *def)
{
    if (!dp_def_text(pool, row->layout))
        return NULL;

    parsed_layout_t parsed = layout_parse(pool, row->layout);
    if (parsed.error)
        return parsed.error;
    if (row->type && (parsed.has_type ? parsed.type != row->type - 1 : row->type - 1 == DP_DOUBLE))
        return "The layout needs another type. Leave the type blank.";
    if (parsed.has_type && def->place.length > 0 && def->type != parsed.type)
        return NULL;
    if (parsed.has_type || def->kind == DP_KIND_UNKNOWN)
        dp_def_set_type(def, parsed.has_type ? parsed.type : DP_RAW);
    def->layout = parsed.layout;
    def->members = parsed.members;
    return NULL;
}

const char *
table_row_apply(wmem_allocator_t *pool, const table_row_t *row, dp_def_t *def)
{
    const char *name = dp_def_text(pool, row->name), *unit = dp_def_text(pool, row->unit);

    apply_type(row, def);

    const char *layout_fault = apply_layout(pool, row, def);
    if (layout_fault)
        return layout_fault;
    def->name = name ? name : def->name;
    def->unit = unit ? unit : def->unit;
    if (!read_optional_number(pool, row->scale, &def->ratio) || def->ratio == 0)
        return "The scale must be a factor other than 0, with a decimal point, such as 0.1.";
    if (!read_optional_number(pool, row->offset, &def->addition))
        return "The offset must be a number, with a decimal point, such as -40 or 0.5.";
    if (!read_labels(pool, row->labels, def))
        return "A label's number must be whole, as in: eco, comfort, 5=away.";
    if (def->kind == DP_KIND_UNKNOWN)
        def->kind = def->label_count ? DP_KIND_ENUM : DP_KIND_NUMBER;
    return NULL;
}
