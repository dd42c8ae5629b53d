/* Reads Tuya's formats and Fairland's, which say the same things under different keys.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/readers/formats.h"

#include <math.h>

enum {
    MAX_SCALE = 15 /* the digits of a double */
};

/* Where a format keeps each part of a datapoint. */
typedef struct {
    const char *id; /* NULL if the datapoint's own key is its id */
    const char *mode;
    const char *type; /* where the spec has none */
    const char *spec;
    const char *implied_mode; /* by the list that it is in */
    bool omits_labels;        /* an enum's list may hold only Tuya's standard values */
} keys_t;

static bool
read_type(const char *name, dp_def_t *def)
{
    static const struct {
        const char *name;
        dp_type_t type;
        uint32_t other_types;
    } types[] = {
        { "bool", DP_BOOL, 0 },    { "boolean", DP_BOOL, 0 },
        { "value", DP_INT, 0 },    { "integer", DP_INT, 0 },
        { "enum", DP_ENUM, 0 },    { "bitmap", DP_BITMAP, 0 },
        { "fault", DP_BITMAP, 0 }, { "string", DP_STRING, 0 },
        { "raw", DP_RAW, 0 },      { "json", DP_STRING, 1 << DP_RAW }, /* only the cloud makes JSON of it */
    };

    for (size_t i = 0; name && i < array_length(types); i++) {
        if (g_ascii_strcasecmp(name, types[i].name) == 0) {
            dp_def_set_type(def, types[i].type);
            def->other_types = types[i].other_types;
            return true;
        }
    }
    return false;
}

static void
read_number(reader_t *reader, const json_node_t *spec, dp_def_t *def)
{
    const char *text = reader_text(reader, spec, "scale");
    int64_t scale = 0;

    reader_bounds(reader, spec, def);
    if (text && !json_integer(json_member(spec, "scale"), -MAX_SCALE, MAX_SCALE, &scale))
        reader_refuse_scale(reader, def, "a whole number from -15 to 15");
    def->ratio = pow(10, (double)-scale);
}

/* Tuya lists its labels, and Fairland keys them by number. */
static void
read_labels(reader_t *reader, const json_node_t *spec, dp_def_t *def)
{
    wmem_array_t *labels = wmem_array_new(reader->pool, sizeof(dp_label_t));

    for (const json_node_t *member = json_first(spec); member; member = member->next)
        reader_label(reader, def, labels, member->key, member->text);
    reader_listed_labels(reader, json_member(spec, def->kind == DP_KIND_BITMAP ? "label" : "range"), def);
}

static void
read_spec(reader_t *reader, const json_node_t *spec, dp_def_t *def)
{
    int64_t bits;

    if (def->kind == DP_KIND_NUMBER)
        read_number(reader, spec, def);
    else if (dp_is_number(def->type))
        read_labels(reader, spec, def);
    if (def->kind == DP_KIND_BITMAP && json_integer(json_member(spec, "maxlen"), 1, 32, &bits))
        def->max = exp2(MAX((double)bits, def->label_count)) - 1;
}

static void
read_datapoint(reader_t *reader, const json_node_t *entry, const keys_t *keys, wmem_array_t *defs)
{
    const json_node_t *spec = reader_unquote(reader, json_member(entry, keys->spec));
    const char *mode = keys->mode ? json_member_text(entry, keys->mode) : keys->implied_mode;
    const json_node_t own_key = { .text = entry->key };
    dp_def_t def;

    if (!reader_begin(reader, keys->id ? json_member(entry, keys->id) : &own_key, &def))
        return;
    def.name = reader_text(reader, entry, "code");
    def.description = reader_text(reader, entry, "name");
    def.dp_class = g_strcmp0(mode, "ro") == 0 ? DP_CLASS_READ_ONLY : DP_CLASS_WRITABLE;
    def.class_is_assumed = !mode;
    if (read_type(json_member_text(spec, "type"), &def) || read_type(json_member_text(entry, keys->type), &def))
        read_spec(reader, spec, &def);
    if (keys->omits_labels)
        def.label_coverage = MIN(def.label_coverage, LABELS_USUAL);
    wmem_array_append_one(defs, def);
}

static wmem_array_t *
read_list(reader_t *reader, const json_node_t *list, const keys_t *keys, wmem_array_t *defs)
{
    for (const json_node_t *entry = json_first(list); entry; entry = entry->next) {
        if (entry->kind == JSON_KIND_OBJECT)
            read_datapoint(reader, entry, keys, defs);
    }
    return defs;
}

/* For a product whose datapoints are one list, if that is there. */
static bool
read_product(reader_t *reader, const char *id, const json_node_t *list, const keys_t *keys)
{
    if (!list || list->text)
        return false;
    reader_add_product(reader, id, PACKING_NONE, read_list(reader, list, keys, reader_new_defs(reader)));
    return true;
}

static const char *
product_id(reader_t *reader, const json_node_t *root)
{
    const char *id = reader_text(reader, root, "product_id");

    return id ? id : reader_text(reader, root, "productId");
}

static bool
any_has(const json_node_t *list, const char *key)
{
    const json_node_t *entry = json_first(list);

    while (entry && !json_member(entry, key))
        entry = entry->next;
    return entry;
}

bool
read_things_model(reader_t *reader, const json_node_t *root)
{
    static const keys_t keys = { .id = "abilityId", .mode = "accessMode", .type = "type", .spec = "typeSpec" };
    const json_node_t *services = json_member(root, "services");

    if (!any_has(services, "properties"))
        return false;

    wmem_array_t *defs = reader_new_defs(reader);
    for (const json_node_t *service = services->children; service; service = service->next)
        read_list(reader, json_member(service, "properties"), &keys, defs);
    reader_add_product(reader, product_id(reader, root), PACKING_NONE, defs);
    return true;
}

bool
read_specification(reader_t *reader, const json_node_t *root)
{
    static const keys_t writable = {
        .id = "dp_id", .type = "type", .spec = "values", .implied_mode = "rw", .omits_labels = true
    };
    static const keys_t readable = {
        .id = "dp_id", .type = "type", .spec = "values", .implied_mode = "ro", .omits_labels = true
    };
    const json_node_t *functions = json_member(root, "functions"), *status = json_member(root, "status");

    /* A list of devices has a "status" too, but with values in place of types. */
    if (!any_has(functions, "type") && !any_has(status, "type"))
        return false;

    wmem_array_t *defs = read_list(reader, functions, &writable, reader_new_defs(reader));
    reader_add_product(reader, product_id(reader, root), PACKING_NONE, read_list(reader, status, &readable, defs));
    return true;
}

/* Some replies have no types. The cloud gives a bitmap as a number, and an enum or raw bytes as a string. */
static void
guess_type(const json_node_t *value, dp_def_t *def)
{
    double number;

    if (!value || !value->text)
        return;
    if (value->kind == JSON_KIND_STRING) {
        dp_def_set_type(def, DP_STRING);
        def->other_types = 1 << DP_ENUM | 1 << DP_RAW;
    } else if (json_number(value, &number)) {
        dp_def_set_type(def, DP_INT);
        def->other_types = 1 << DP_BITMAP;
    } else if (!g_str_equal(value->text, "null")) {
        dp_def_set_type(def, DP_BOOL);
    }
}

/* The reply to Query Properties has each datapoint's present value, and no scales, bounds or labels. */
bool
read_properties(reader_t *reader, const json_node_t *root)
{
    const json_node_t *list = json_member(root, "properties");

    if (!any_has(list, "dp_id"))
        return false;

    wmem_array_t *defs = reader_new_defs(reader);
    for (const json_node_t *entry = list->children; entry; entry = entry->next) {
        dp_def_t def;

        if (!reader_begin(reader, json_member(entry, "dp_id"), &def))
            continue;
        def.name = reader_text(reader, entry, "code");
        def.description = reader_text(reader, entry, "custom_name");
        def.class_is_assumed = true;
        if (!read_type(json_member_text(entry, "type"), &def))
            guess_type(json_member(entry, "value"), &def);
        wmem_array_append_one(defs, def);
    }
    reader_add_product(reader, product_id(reader, root), PACKING_NONE, defs);
    return true;
}

bool
read_tinytuya_device(reader_t *reader, const json_node_t *root)
{
    static const keys_t keys = { .type = "type", .spec = "values", .omits_labels = true };
    const char *id = product_id(reader, root);

    if (read_product(reader, id, json_member(root, "mapping"), &keys))
        return true;
    if (id && json_member(root, "key") && !reader->why_empty)
        reader->why_empty = "its devices have no \"mapping\"; let tinytuya's wizard download the DP name mappings";
    return false;
}

static const keys_t schema_keys = { .id = "id", .mode = "mode", .type = "type", .spec = "property" };

bool
read_debugfile(reader_t *reader, const json_node_t *root)
{
    return read_product(reader, reader_text(reader, root, "Pro_Key"),
                        reader_unquote(reader, json_member(root, "Dp_Data")), &schema_keys);
}

static bool
read_schema_list(reader_t *reader, const char *id, const json_node_t *node)
{
    const json_node_t *list = reader_unquote(reader, node);
    bool is_schema =
        any_has(list, "id") && (any_has(list, "property") || (any_has(list, "mode") && any_has(list, "type")));

    return is_schema && read_product(reader, id, list, &schema_keys);
}

/* The app keeps the same list under "schema". Only beside "schemas" is "key" a product's id, and no secret. */
bool
read_firmware_schema(reader_t *reader, const json_node_t *root)
{
    bool found = false;

    for (const json_node_t *list = json_first(json_member(root, "schemas")); list; list = list->next)
        found |= read_schema_list(reader, reader_text(reader, root, "key"), list);
    return found || read_schema_list(reader, product_id(reader, root), json_member(root, "schema")) ||
           (root->kind == JSON_KIND_ARRAY && read_schema_list(reader, NULL, root));
}

/* Its "id" is the device's, which the wire never shows. */
bool
read_fairland_dump(reader_t *reader, const json_node_t *root)
{
    static const keys_t keys = { .id = "dpId", .mode = "dpMode", .type = "dpType", .spec = "dpProperty" };
    const json_node_t *list = root->kind == JSON_KIND_ARRAY ? root : json_member(root, "dps");

    return any_has(list, "dpId") && read_product(reader, NULL, list, &keys);
}
