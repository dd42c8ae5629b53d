/* One entry of a tuya-local file: one use that an entity makes of a datapoint.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/readers/tuya_local_entry.h"

#include <math.h>

#include "support/text.h"

enum {
    CHOICES_BYTES = 120
};

/* Names */

bool
local_entry_has_role(const local_entry_t *entry)
{
    static const char *const roles[] = { "sensor", "switch", "value", "option", "button",
                                         "second", "lock",   "event", "valve",  NULL };

    return g_strv_contains(roles, entry->name);
}

/* With {x: "1"}, switch_x is switch_1. */
static const char *
filled_in(wmem_allocator_t *pool, const char *label, const json_node_t *placeholders)
{
    char **words = wmem_strsplit(pool, label, "_", -1);

    for (char **word = words; *word; word++) {
        const char *text = json_member_text(placeholders, *word);

        *word = text ? (char *)text : *word;
    }
    return wmem_strjoinv(pool, "_", words);
}

/* NULL if the entity has nothing but its kind. */
static const char *
entity_label(wmem_allocator_t *pool, const json_node_t *entity)
{
    static const char *const keys[] = { "name", "translation_key", "translation_only_key", "class" };
    const json_node_t *placeholders = json_member(entity, "translation_placeholders");

    for (size_t i = 0; i < array_length(keys); i++) {
        const char *label = json_member_text(entity, keys[i]);

        if (label && *label && !g_str_equal(label, "null"))
            return placeholders ? filled_in(pool, label, placeholders) : label;
    }
    return NULL;
}

const char *
local_entry_title(reader_t *reader, const local_entry_t *entry, bool alone)
{
    const char *label = entity_label(reader->scratch, entry->entity), *title = entry->name;

    if (local_entry_has_role(entry))
        title = label ? label : json_member_text(entry->entity, "entity");
    else if (label && !alone)
        title = wmem_strconcat(reader->scratch, label, "_", entry->name, NULL);
    title = dp_def_text(reader->scratch, title);
    return title ? g_strdelimit(wmem_ascii_strdown(reader->pool, title, -1), " -", '_') : NULL;
}

/* Types and numbers */

/* The files give the type in the LAN's JSON. The others are those that firmware schemas have for it on the wire. */
void
local_entry_read_type(const local_entry_t *entry, dp_def_t *def)
{
    static const struct {
        const char *name;
        dp_type_t type;
        uint32_t other_types;
    } types[] = {
        { "boolean", DP_BOOL, 1 << DP_ENUM },
        { "integer", DP_INT, 1 << DP_ENUM | 1 << DP_BITMAP },
        { "float", DP_INT, 0 },
        { "unixtime", DP_INT, 0 },
        { "bitfield", DP_BITMAP, 1 << DP_INT },
        { "string", DP_STRING, 1 << DP_ENUM | 1 << DP_RAW | 1 << DP_INT },
        { "json", DP_STRING, 1 << DP_RAW },
        { "hex", DP_STRING, 1 << DP_RAW },
        { "base64", DP_RAW, 1 << DP_STRING },
        { "utf16b64", DP_RAW, 1 << DP_STRING },
    };
    const char *name = json_member_text(entry->node, "type");

    for (size_t i = 0; name && i < array_length(types); i++) {
        if (!g_str_equal(name, types[i].name))
            continue;
        if (def->kind == DP_KIND_UNKNOWN)
            dp_def_set_type(def, types[i].type);
        def->other_types |= 1U << types[i].type | types[i].other_types;
    }
}

static const char *
shown_unit(const char *unit)
{
    static const char *const spellings[][2] = {
        { "C", "°C" }, { "F", "°F" }, { "ugm3", "µg/m³" }, { "m2", "m²" }, { "m3", "m³" },
    };

    for (size_t i = 0; unit && i < array_length(spellings); i++) {
        if (g_str_equal(unit, spellings[i][0]))
            return spellings[i][1];
    }
    return unit;
}

/* The item without a dps_val is the default. A scale under "conditions" depends on another datapoint, and is left. */
void
local_entry_read_number(reader_t *reader, const local_entry_t *entry, dp_def_t *def)
{
    reader_bounds(reader, json_member(entry->node, "range"), def);
    def->unit = shown_unit(reader_text(reader, entry->node, "unit"));
    for (const json_node_t *item = json_first(json_member(entry->node, "mapping")); item; item = item->next) {
        const json_node_t *scale = json_member(item, "scale");
        double divisor = 0;

        if (json_member(item, "dps_val"))
            continue;
        json_number(json_member(item, "step"), &def->step);
        if (json_number(scale, &divisor) && isnormal(divisor))
            def->ratio = 1 / divisor;
        else if (scale)
            reader_refuse_scale(reader, def, "a number other than 0");
    }
}

/* Labels */

/* Not true, false, null or a number, which are what Home Assistant makes of a value and no name for it. */
static bool
is_words(const json_node_t *value)
{
    static const char *const literals[] = { "true",  "True", "TRUE", "false", "False",
                                            "FALSE", "null", "Null", "NULL",  NULL };
    double number;

    if (!value || !value->text)
        return false;
    return value->kind == JSON_KIND_STRING || !(g_strv_contains(literals, value->text) || json_number(value, &number));
}

static int
compare_words(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* The LAN sends these strings and the wire an index, which no file gives. Sorting them keeps a reader from counting. */
static void
read_choices(reader_t *reader, const json_node_t *mapping, dp_def_t *def)
{
    wmem_array_t *words = wmem_array_new(reader->scratch, sizeof(char *));

    for (const json_node_t *item = json_first(mapping); item; item = item->next) {
        const char *word = json_member_text(item, "dps_val");

        if (word && *word && !g_str_equal(word, "null"))
            wmem_array_append_one(words, word);
    }
    if (wmem_array_get_count(words) == 0)
        return;
    wmem_array_sort(words, compare_words);
    wmem_array_set_null_terminator(words);

    const char *list = wmem_strjoinv(reader->scratch, ", ", wmem_array_get_raw(words));
    def->choices = wmem_strdup(reader->pool, text_clipped(reader->scratch, list, CHOICES_BYTES));
    def->type = DP_ENUM;
    def->kind = DP_KIND_ENUM;
}

/* A dps_val is the bit's weight. Returns NULL for 0, and for several bits in one. */
static const char *
bit_number(wmem_allocator_t *pool, const json_node_t *weight_node)
{
    int64_t weight;

    if (!json_integer(weight_node, 1, UINT32_MAX, &weight) || (weight & (weight - 1)) != 0)
        return NULL;
    return text_from_integer(pool, g_bit_nth_lsf((gulong)weight, -1));
}

void
local_entry_read_labels(reader_t *reader, const local_entry_t *entry, dp_def_t *def)
{
    const json_node_t *mapping = json_member(entry->node, "mapping");
    bool is_string = g_strcmp0(json_member_text(entry->node, "type"), "string") == 0;
    bool is_bitmap = def->kind == DP_KIND_BITMAP;

    if (mapping && is_string && def->kind == DP_KIND_TEXT)
        read_choices(reader, mapping, def);
    if (!mapping || is_string || !dp_is_number(def->type) || def->choices || (def->label_count > 0 && !is_bitmap))
        return;

    /* Each of several entities may name one bit. */
    wmem_array_t *labels = wmem_array_new(reader->pool, sizeof(dp_label_t));
    if (def->label_count > 0)
        wmem_array_append(labels, def->labels, MIN(def->label_count, 64));
    for (const json_node_t *item = mapping->children; item; item = item->next) {
        const json_node_t *number = json_member(item, "dps_val"), *value = json_member(item, "value");
        const char *text = is_words(value) ? value->text : NULL;

        if (!text && is_bitmap && number && local_is_true(item, "value"))
            text = local_entry_title(reader, entry, false);
        if (text && number)
            reader_label(reader, def, labels, is_bitmap ? bit_number(reader->scratch, number) : number->text, text);
    }
}
