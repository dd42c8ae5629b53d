/* Reads a Quectel thing model (TSL).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/readers/formats.h"

typedef struct {
    reader_t *reader;
    wmem_tree_t *properties; /* their nodes, by id */
} tsl_t;

static void
read_type(const char *name, dp_def_t *def)
{
    static const struct {
        const char *name;
        dp_type_t type;
        dp_kind_t kind;
        uint32_t other_types;
    } types[] = {
        { "BOOL", DP_BOOL, DP_KIND_BOOL, 0 },
        { "INT", DP_INT, DP_KIND_NUMBER, 1 << DP_BITMAP }, /* the cloud has no type for the wire's FAULT */
        { "ENUM", DP_INT, DP_KIND_ENUM, 1 << DP_ENUM },
        { "FLOAT", DP_DOUBLE, DP_KIND_NUMBER, 0 },
        { "DOUBLE", DP_DOUBLE, DP_KIND_NUMBER, 0 },
        { "TEXT", DP_STRING, DP_KIND_TEXT, 0 },
        { "DATE", DP_STRING, DP_KIND_TEXT, 1 << DP_INT | 1 << DP_DOUBLE }, /* its type on the wire is not given */
        { "RAW", DP_RAW, DP_KIND_BYTES, 0 },
        { "FAULT", DP_BITMAP, DP_KIND_BITMAP, 0 },
        { "STRUCT", DP_STRUCT, DP_KIND_STRUCT, 0 },
        { "ARRAY", DP_STRUCT, DP_KIND_ARRAY, 0 },
    };

    for (size_t i = 0; name && i < array_length(types); i++) {
        if (g_ascii_strcasecmp(name, types[i].name) == 0) {
            def->type = (uint8_t)types[i].type;
            def->kind = types[i].kind;
            def->other_types = types[i].other_types;
        }
    }
}

static void
read_labels(reader_t *reader, const json_node_t *specs, dp_def_t *def)
{
    wmem_array_t *labels = wmem_array_new(reader->pool, sizeof(dp_label_t));

    for (const json_node_t *label = json_first(specs); label; label = label->next)
        reader_label(reader, def, labels, json_member_text(label, "value"), json_member_text(label, "name"));
}

static bool
read_names(reader_t *reader, const json_node_t *entry, dp_def_t *def)
{
    if (!reader_begin(reader, json_member(entry, "id"), def))
        return false;
    def->name = reader_text(reader, entry, "code");
    def->description = reader_text(reader, entry, "name");
    return true;
}

// NOLINTBEGIN(misc-no-recursion): JSON_MAX_DEPTH bounds it
static void read_property(reader_t *reader, const json_node_t *entry, wmem_array_t *defs);
static void read_value(reader_t *reader, const json_node_t *entry, dp_def_t *def);

static dp_defs_t
read_members(reader_t *reader, const json_node_t *specs, dp_kind_t kind)
{
    wmem_array_t *members = reader_new_defs(reader);
    dp_def_t element;

    if (kind == DP_KIND_STRUCT) {
        for (const json_node_t *member = json_first(specs); member; member = member->next)
            read_property(reader, member, members);
    } else if (reader_begin(reader, &(json_node_t){ .text = "0" }, &element)) {
        read_value(reader, specs, &element);
        wmem_array_append_one(members, element);
    }
    return dp_defs_from_array(members);
}

static void
read_value(reader_t *reader, const json_node_t *entry, dp_def_t *def)
{
    const json_node_t *specs = json_member(entry, "specs");

    read_type(json_member_text(entry, "dataType"), def);
    if (def->type == DP_STRUCT)
        def->members = read_members(reader, specs, def->kind);
    else if (def->kind == DP_KIND_NUMBER)
        reader_bounds(reader, specs, def);
    else if (dp_is_number(def->type))
        read_labels(reader, specs, def);
}

static void
read_property(reader_t *reader, const json_node_t *entry, wmem_array_t *defs)
{
    dp_def_t def;

    if (!read_names(reader, entry, &def))
        return;
    if (g_strcmp0(json_member_text(entry, "subType"), "R") == 0)
        def.dp_class = DP_CLASS_READ_ONLY;
    def.class_is_assumed = !json_member(entry, "subType");
    read_value(reader, entry, &def);
    wmem_array_append_one(defs, def);
}
// NOLINTEND(misc-no-recursion)

/* A parameter is given in place, or as "#/properties/id/4". */
static void
read_parameters(const tsl_t *tsl, const json_node_t *list, wmem_array_t *defs)
{
    for (const json_node_t *entry = json_first(list); entry && !tsl->reader->error; entry = entry->next) {
        const char *reference = json_member_text(entry, "$ref");
        const char *slash = reference ? strrchr(reference, '/') : NULL;
        uint32_t id = slash ? (uint32_t)g_ascii_strtoull(slash + 1, NULL, 10) : 0;

        read_property(tsl->reader, slash ? wmem_tree_lookup32(tsl->properties, id) : entry, defs);
    }
}

/* Events and services are structs of their parameters. No specification shows one on the wire, so any type passes. */
static void
read_calls(const tsl_t *tsl, const json_node_t *list, wmem_array_t *defs)
{
    for (const json_node_t *entry = json_first(list); entry; entry = entry->next) {
        wmem_array_t *members = reader_new_defs(tsl->reader);
        dp_def_t def;

        if (!read_names(tsl->reader, entry, &def))
            continue;
        read_parameters(tsl, json_member(entry, "inputData"), members);
        read_parameters(tsl, json_member(entry, "outputData"), members);
        def.type = DP_STRUCT;
        def.kind = DP_KIND_STRUCT;
        def.members = dp_defs_from_array(members);
        wmem_array_append_one(defs, def);
    }
}

bool
read_quectel_tsl(reader_t *reader, const json_node_t *root)
{
    const json_node_t *first = json_first(json_member(root, "properties"));
    const json_node_t *profile = json_member(root, "profile");

    if (!json_member(profile, "tslVersion") && !(json_member(first, "dataType") && json_member(first, "code")))
        return false;

    tsl_t tsl = { reader, wmem_tree_new(reader->scratch) };
    wmem_array_t *defs = reader_new_defs(reader);
    for (const json_node_t *entry = first; entry; entry = entry->next) {
        int64_t id;

        read_property(reader, entry, defs);
        if (json_integer(json_member(entry, "id"), 0, UINT16_MAX, &id))
            wmem_tree_insert32(tsl.properties, (uint32_t)id, (void *)entry);
    }
    read_calls(&tsl, json_member(root, "events"), defs);
    read_calls(&tsl, json_member(root, "services"), defs);
    reader_add_product(reader, reader_text(reader, profile, "productKey"), PACKING_NONE, defs);
    return true;
}
