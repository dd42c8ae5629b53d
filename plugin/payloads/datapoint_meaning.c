/* Shows what its definition says about a datapoint, and where the wire disagrees.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/datapoint_meaning.h"

#include <epan/to_str.h>

#include "schema/describe.h"
#include "schema/packed.h"
#include "schema/schema.h"
#include "support/text.h"

/* For a top-level datapoint, and for a member. */
static int hf_name[] = { -1, -1 };
static int hf_description[] = { -1, -1 };
static int hf_label[] = { -1, -1 };
static int hf_note = -1;

/* The definition, if its type agrees with the wire's. */
static const dp_def_t *
agreed(const dp_item_t *item)
{
    return item->def && dp_def_accepts(item->def, item->value.type) ? item->def : NULL;
}

static void
find_member(dp_item_t *item)
{
    const dp_def_t *outer = agreed(item->parent);

    if (!outer || outer->members.count == 0)
        return;
    item->def = dp_defs_find(outer->members, outer->kind == DP_KIND_ARRAY ? 0 : item->value.id, item->value.type);
    item->needs_def = true;
}

void
datapoint_meaning_find(payload_t *payload, dp_item_t *item)
{
    if (item->parent) {
        find_member(item);
        return;
    }

    schema_choice_t choice = schema_choose(payload->state);
    if (choice.problem && !payload->schema_problem_shown) {
        payload_fault(payload, FAULT_SCHEMA_NO_MATCH, "%s", choice.problem);
        payload->schema_problem_shown = true;
    }
    if (choice.product) {
        item->def = dp_defs_find(choice.product->datapoints, item->value.id, item->value.type);
        item->needs_def = choice.product->file;
    }
}

const char *
datapoint_title(wmem_allocator_t *pool, const dp_item_t *item)
{
    const dp_def_t *def = agreed(item);

    if (def && def->name)
        return wmem_strdup_printf(pool, "%s(%u)", def->name, item->value.id);
    return text_from_integer(pool, item->value.id);
}

/* Whether the value is of the sort that the field holds. A table's row without a type accepts any. */
static bool
has_field(const dp_def_t *def, const dp_value_t *value)
{
    if (def->hf == -1)
        return false;
    if (def->kind == DP_KIND_NUMBER)
        return !dp_is_bytes(value->type);
    return def->kind != DP_KIND_ENUM || dp_is_number(value->type);
}

static const char *
field_text(wmem_allocator_t *pool, const dp_def_t *def, const dp_value_t *value)
{
    if (value->type == DP_STRING)
        return text_from_utf8(pool, value->bytes, value->length);
    if (dp_is_bytes(value->type))
        return value->length ? bytes_to_str_maxlen(pool, value->bytes, value->length, 0) : "";
    if (value->type == DP_DOUBLE)
        return text_from_double(pool, value->real);

    const char *label = value->type == DP_BITMAP ? NULL : dp_def_label(def, value->number);
    return label ? label : wmem_strdup_printf(pool, "%" PRId64, value->number);
}

static proto_item *
add_field(const payload_t *payload, const dp_def_t *def, const dp_value_t *value, int at)
{
    proto_tree *tree = payload->tree;
    tvbuff_t *tvb = payload->tvb;

    switch (def->kind) {
    case DP_KIND_BOOL:
        return proto_tree_add_boolean(tree, def->hf, tvb, at, value->length, value->number != 0);
    case DP_KIND_NUMBER:
        return proto_tree_add_double(tree, def->hf, tvb, at, value->length, describe_scaled(def, describe_raw(value)));
    case DP_KIND_BITMAP:
        return proto_tree_add_uint(tree, def->hf, tvb, at, value->length, (uint32_t)value->number);
    case DP_KIND_ENUM:
    case DP_KIND_TEXT:
        return text_add_item(tree, def->hf, tvb, at, value->length, field_text(payload->pool, def, value));
    default:
        return proto_tree_add_item(tree, def->hf, tvb, at, value->length, ENC_NA);
    }
}

static void
show_field(const payload_t *payload, const dp_def_t *def, const dp_value_t *value, int at)
{
    if (!has_field(def, value) || !proto_field_is_referenced(payload->tree, def->hf))
        return;

    proto_item *item = add_field(payload, def, value, at);
    if (payload->summary && !dp_is_bytes(value->type) && !def->is_secret) {
        const char *text = describe_value(payload->pool, def, value);

        proto_item_set_text(
            item, "%s",
            text_clipped(payload->pool,
                         wmem_strdup_printf(payload->pool, "%s: %s", proto_registrar_get_nth(def->hf)->name, text),
                         ITEM_LABEL_LENGTH - 8));
    }
    proto_item_set_generated(item);
}

static void
show_parts(const payload_t *payload, const dp_def_t *def, const dp_value_t *value, int at)
{
    packed_part_t parts[PACKED_MAX_PARTS];
    unsigned count = packed_read(def, value, parts);

    for (const packed_part_t *part = parts; part < parts + count; part++) {
        if (part->def)
            show_field(payload, part->def, &part->value, at + part->offset);
        else
            proto_tree_add_item(payload->tree, hf_undecoded, payload->tvb, at + part->offset, part->value.length,
                                ENC_NA);
    }
}

static void
show_text(const payload_t *payload, const dp_item_t *item, const int hf[2], const char *text)
{
    if (text)
        proto_item_set_generated(proto_tree_add_string(payload->tree, hf[item->parent != NULL], payload->tvb,
                                                       payload_tvb_offset(payload, payload->offset), item->value.length,
                                                       text));
}

/* A field's type is fixed before any frame is seen, so for a row without one it is a guess. */
static void
ask_for_type(const payload_t *payload, const dp_def_t *def, const dp_value_t *value, int at)
{
    const char *note =
        wmem_strdup_printf(payload->pool, "To fill %s, set the datapoint table's Type column to %s",
                           proto_registrar_get_abbrev(def->hf), val_to_str_const(value->type, dp_type_names, ""));

    proto_item_set_generated(text_add_item(payload->tree, hf_note, payload->tvb, at, value->length, note));
}

static void
show_definition(const payload_t *payload, const dp_item_t *item)
{
    const dp_def_t *def = item->def;
    const dp_value_t *value = &item->value;
    int at = payload_tvb_offset(payload, payload->offset);

    show_text(payload, item, hf_name, def->name);
    if (g_strcmp0(def->description, def->name) != 0)
        show_text(payload, item, hf_description, def->description);
    for (int bit = 0; value->type == DP_BITMAP && bit < 32; bit++) {
        if (value->number >> bit & 1)
            show_text(payload, item, hf_label, dp_def_label(def, bit));
    }
    if (value->type != DP_BITMAP && dp_is_number(value->type))
        show_text(payload, item, hf_label, dp_def_label(def, value->number));
    show_field(payload, def, value, at);
    if (def->hf != -1 && !has_field(def, value) && value->type != DP_STRUCT)
        ask_for_type(payload, def, value, at);
    if (def->layout)
        show_parts(payload, def, value, at);
}

static const char *
subject(const payload_t *payload, const dp_item_t *item)
{
    return wmem_strconcat(payload->pool, item->parent ? "Member " : "Datapoint ", datapoint_title(payload->pool, item),
                          NULL);
}

static void
check_range(payload_t *payload, const dp_item_t *item)
{
    const dp_def_t *def = item->def;
    const dp_value_t *value = &item->value;
    double raw = describe_raw(value);
    bool is_outside = raw < def->min || raw > def->max;
    bool is_unnamed = def->labels_are_all && !dp_def_label(def, value->number);

    if (!is_outside && !is_unnamed)
        return;

    const char *cause = def->kind == DP_KIND_BITMAP ? "with bits set that its definition lacks"
                                                    : "which is none of its definition's values";
    if (def->kind == DP_KIND_NUMBER) {
        double bound = raw < def->min ? def->min : def->max;
        bool is_below = describe_scaled(def, raw) < describe_scaled(def, bound);

        cause = wmem_strconcat(payload->pool, is_below ? "below its minimum of " : "above its maximum of ",
                               describe_number(payload->pool, def, bound), NULL);
    }
    payload_fault(payload, FAULT_SCHEMA_RANGE, "%s is %s, %s", subject(payload, item),
                  describe_value(payload->pool, def, value), cause);
}

static void
check_value(payload_t *payload, const dp_item_t *item)
{
    const dp_def_t *def = item->def;
    const message_t *message = payload->message;
    packed_part_t parts[PACKED_MAX_PARTS];

    if (!dp_is_bytes(item->value.type))
        check_range(payload, item);
    if (def->layout && packed_read(def, &item->value, parts) == 0)
        payload_fault(payload, FAULT_SCHEMA_MISMATCH, "%s does not fit its layout, which takes %s",
                      subject(payload, item), packed_forms(def));
    if (def->dp_class != DP_CLASS_WRITABLE && !item->parent && message->command->role == ROLE_WRITE &&
        !message->is_reply)
        payload_fault(payload, FAULT_SCHEMA_READ_ONLY, "%s is read-only", subject(payload, item));
}

void
datapoint_meaning_show(payload_t *payload, const dp_item_t *item)
{
    if (agreed(item)) {
        if (payload->tree)
            show_definition(payload, item);
        check_value(payload, item);
    } else if (item->def) {
        payload_fault(payload, FAULT_SCHEMA_MISMATCH, "%s has the type %s on the wire, and %s in its definition",
                      subject(payload, item), val_to_str_const(item->value.type, dp_type_names, ""),
                      val_to_str_const(item->def->type, dp_type_names, ""));
    } else if (item->needs_def) {
        payload_fault(payload, FAULT_SCHEMA_UNKNOWN_ID, "%s is not in the product's definition",
                      subject(payload, item));
    }
}

void
datapoint_meaning_register(int proto)
{
    static const char label_blurb[] = "Of an enum's value, or of each set bit";
    static hf_register_info hf[] = {
        { &hf_name[0], { "Name", "mculink.dp.name", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &hf_name[1], { "Name", "mculink.dp.member.name", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &hf_description[0], { "Description", "mculink.dp.description", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &hf_description[1],
          { "Description", "mculink.dp.member.description", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &hf_note, { "Note", "mculink.dp.note", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &hf_label[0], { "Label", "mculink.dp.label", FT_STRING, BASE_NONE, NULL, 0, label_blurb, HFILL } },
        { &hf_label[1], { "Label", "mculink.dp.member.label", FT_STRING, BASE_NONE, NULL, 0, label_blurb, HFILL } },
    };

    proto_register_field_array(proto, hf, array_length(hf));
}
