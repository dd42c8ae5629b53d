/* Reads a Gizwits datapoint definition, in which one bad entry would misplace the rest, and so spoils the file.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/readers/formats.h"

static const value_string types[] = {
    { DP_BOOL, "bool" },  { DP_ENUM, "enum" },  { DP_INT, "uint8" }, { DP_INT, "uint16" },
    { DP_INT, "uint32" }, { DP_RAW, "binary" }, { 0, NULL },
};

static const value_string classes[] = {
    { DP_CLASS_WRITABLE, "status_writable" },
    { DP_CLASS_READ_ONLY, "status_readonly" },
    { DP_CLASS_ALERT, "alert" },
    { DP_CLASS_FAULT, "fault" },
    { 0, NULL },
};

static const value_string *
look_up(const json_node_t *entry, const char *key, const value_string *words)
{
    const char *word = json_member_text(entry, key);
    int index = word ? str_to_val_idx(word, words) : -1;

    return index < 0 ? NULL : &words[index];
}

static bool
read_place(const json_node_t *position, packing_t packing, dp_def_t *def)
{
    const char *unit = json_member_text(position, "unit");
    bool in_bits = g_strcmp0(unit, "bit") == 0;
    int64_t longest = def->type == DP_RAW ? (in_bits ? 0 : UINT16_MAX) : (in_bits ? 32 : 4);
    int64_t length, byte_offset = 0, bit_offset = 0;
    bool has_byte = json_integer(json_member(position, "byte_offset"), 0, UINT16_MAX, &byte_offset);
    bool has_bit = json_integer(json_member(position, "bit_offset"), 0, UINT16_MAX, &bit_offset);

    if (!in_bits && g_strcmp0(unit, "byte") != 0)
        return false;
    if (!json_integer(json_member(position, "len"), 1, longest, &length))
        return false;
    def->place = (dp_place_t){ in_bits, (uint16_t)length, (uint16_t)byte_offset, (uint16_t)bit_offset };
    return packing == PACKING_VARIABLE || (has_byte && (has_bit || !in_bits));
}

static void
read_meaning(reader_t *reader, const json_node_t *entry, dp_def_t *def)
{
    const json_node_t *spec = json_member(entry, "uint_spec");

    def->name = reader_text(reader, entry, "name");
    def->description = reader_text(reader, entry, "display_name");
    if (def->kind == DP_KIND_ENUM)
        reader_listed_labels(reader, json_member(entry, "enum"), def);
    if (def->kind == DP_KIND_NUMBER) {
        reader_bounds(reader, spec, def);
        if (!json_number(json_member(spec, "ratio"), &def->ratio) && reader_text(reader, spec, "ratio"))
            reader_refuse_scale(reader, def, "a number");
        json_number(json_member(spec, "addition"), &def->addition);
    }
}

/* Returns the key that is missing or wrong, or NULL. */
static const char *
read_datapoint(reader_t *reader, const json_node_t *entry, packing_t packing, dp_def_t *def)
{
    const value_string *type = look_up(entry, "data_type", types), *dp_class = look_up(entry, "type", classes);

    if (!reader_begin(reader, json_member(entry, "id"), def))
        return "id";
    if (!type || !dp_class)
        return type ? "type" : "data_type";
    dp_def_set_type(def, type->value);
    def->dp_class = dp_class->value;
    read_meaning(reader, entry, def);
    return read_place(json_member(entry, "position"), packing, def) ? NULL : "position";
}

static void
read_entity(reader_t *reader, const json_node_t *entity, packing_t packing, wmem_array_t *defs, wmem_tree_t *ids)
{
    for (const json_node_t *entry = json_first(json_member(entity, "attrs")); entry; entry = entry->next) {
        dp_def_t def;
        const char *bad_key = read_datapoint(reader, entry, packing, &def);

        if (reader->error)
            return;
        if (bad_key) {
            reader->error = wmem_strdup_printf(reader->pool, "entry %u of its \"attrs\" has no usable \"%s\"",
                                               wmem_array_get_count(defs) + 1, bad_key);
        } else if (wmem_tree_lookup32(ids, def.id)) {
            reader->error = wmem_strdup_printf(reader->pool, "it has two datapoints with the id %u", def.id);
        } else {
            wmem_tree_insert32(ids, def.id, defs);
            wmem_array_append_one(defs, def);
        }
    }
}

bool
read_gizwits(reader_t *reader, const json_node_t *root)
{
    const json_node_t *first = json_first(json_member(root, "entities"));
    bool is_variable = g_strcmp0(json_member_text(root, "protocolType"), "var_len") == 0;
    packing_t packing = is_variable ? PACKING_VARIABLE : PACKING_FIXED;

    if (!json_member(first, "attrs"))
        return false;

    wmem_array_t *defs = reader_new_defs(reader);
    wmem_tree_t *ids = wmem_tree_new(reader->scratch);
    for (const json_node_t *entity = first; entity; entity = entity->next)
        read_entity(reader, entity, packing, defs, ids);
    reader_add_product(reader, reader_text(reader, root, "product_key"), packing, defs);
    return true;
}
