/* Shows one datapoint in the fields that all dialects share, and hands it to the analysis.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/datapoint_tree.h"

#include "payloads/datapoint_checks.h"
#include "payloads/datapoint_filter.h"
#include "payloads/datapoint_history.h"
#include "payloads/datapoint_meaning.h"
#include "schema/describe.h"
#include "support/text.h"

enum {
    NUMBERED_FIELDS = 256,
    LABEL_BYTES = 220, /* of Wireshark's 240 */
    INFO_BYTES = 400,  /* a week's schedule would push the other datapoints out of the column */
};

/* Top-level datapoints and members have the same fields under different names. */
typedef struct {
    int item, id, type, length;
    int boolean, integer, enumeration, bitmap, bit, real, string, raw;
} dp_fields_t;

static dp_fields_t top_fields, member_fields;
static int hf_numbered[NUMBERED_FIELDS];
static int hf_text = -1;
static int ett_row = -1;
static int ett_bitmap = -1;

static const dp_fields_t *
fields_of(const dp_item_t *item)
{
    return item->parent ? &member_fields : &top_fields;
}

static void
add_header(const payload_t *payload, const dp_item_t *item)
{
    const dp_fields_t *fields = fields_of(item);
    int at = payload_tvb_offset(payload, payload->offset);
    int width = item->id_width;
    proto_item *id = proto_tree_add_uint(payload->tree, fields->id, payload->tvb, at, width, item->value.id);

    if (item->row && datapoint_description(item))
        proto_item_append_text(id, " (%s)", datapoint_description(item));
    if (width == 0)
        proto_item_set_generated(id);

    /* Asking costs far less than an item that Wireshark then discards. */
    if (proto_field_is_referenced(payload->tree, fields->type)) {
        proto_item *type =
            proto_tree_add_uint(payload->tree, fields->type, payload->tvb, at + width, width > 0, item->value.type);

        if (width == 0)
            proto_item_set_generated(type);
    }
    if (width > 0 && proto_field_is_referenced(payload->tree, fields->length))
        proto_tree_add_uint(payload->tree, fields->length, payload->tvb, at + width + 1, 2, item->value.length);
}

/* mculink.dp has no value, so a column of it would hold only ticks. A text field takes its place in view. */
static void
add_row(payload_t *payload, dp_item_t *item)
{
    const char *title = datapoint_title(payload->pool, item);
    const char *value = item->sample ? describe_value(payload->pool, item->def, &item->sample->value) : "(malformed)";

    if (item->group.item != item->group.parent)
        proto_item_set_hidden(item->group.item);
    item->row =
        proto_tree_add_string(item->group.parent, hf_text, payload->tvb, payload_tvb_offset(payload, payload->offset),
                              0, wmem_strconcat(payload->pool, title, " = ", value, NULL));
    payload->item = item->row;
    payload->tree = proto_item_add_subtree(item->row, ett_row);
    datapoint_filter_add(payload->pinfo, item->value.id);
}

void
datapoint_open(payload_t *payload, dp_item_t *item)
{
    item->depth = item->parent ? item->parent->depth + 1 : 0;
    if (payload->tree && proto_field_is_referenced(payload->tree, fields_of(item)->item))
        item->group = payload_open(payload, fields_of(item)->item);
    else
        item->group = (payload_group_t){ .parent = payload->tree, .item = payload->tree, .start = payload->offset };
    if (payload->record && !item->parent)
        datapoint_history_find(payload, item);

    const char *problem = datapoint_meaning_find(payload, item);
    if (payload->tree && proto_field_is_referenced(payload->tree, item->parent ? member_fields.item : hf_text)) {
        if (item->parent)
            item->row = item->group.item;
        else
            add_row(payload, item);
    }
    if (payload->tree)
        add_header(payload, item);
    if (problem)
        payload_fault(payload, FAULT_SCHEMA_NO_MATCH, "%s", problem);

    /* A struct's members speak into a summary of its own. */
    item->outer_summary = payload->summary;
    item->outer_summary_start = payload->summary_start;
    if (payload->summary && item->value.type == DP_STRUCT) {
        payload->summary = wmem_strbuf_new(payload->pool, "");
        payload->summary_start = 0;
    }
}

static void
add_set_bits(const payload_t *payload, const dp_item_t *item, int at)
{
    proto_tree *bits = proto_item_add_subtree(payload->item, ett_bitmap);

    for (unsigned bit = 0; bit < 32; bit++) {
        if (item->value.number >> bit & 1)
            proto_tree_add_uint(bits, fields_of(item)->bit, payload->tvb, at, item->value.length, bit);
    }
}

static proto_item *
add_typed_value(const payload_t *payload, const dp_item_t *item, int at)
{
    const dp_fields_t *fields = fields_of(item);
    const dp_value_t *value = &item->value;
    proto_tree *tree = payload->tree;
    tvbuff_t *tvb = payload->tvb;

    switch (value->type) {
    case DP_BOOL:
        return proto_tree_add_boolean(tree, fields->boolean, tvb, at, value->length, value->number != 0);
    case DP_INT:
        return proto_tree_add_int64(tree, fields->integer, tvb, at, value->length, value->number);
    case DP_ENUM:
        return proto_tree_add_uint(tree, fields->enumeration, tvb, at, value->length, (uint32_t)value->number);
    case DP_BITMAP:
        return proto_tree_add_uint(tree, fields->bitmap, tvb, at, value->length, (uint32_t)value->number);
    case DP_DOUBLE:
        return proto_tree_add_double(tree, fields->real, tvb, at, value->length, value->real);
    case DP_STRING:
        return text_add_item(tree, fields->string, tvb, at, value->length,
                             text_from_utf8(payload->pool, value->bytes, value->length));
    case DP_STRUCT:
        return item->row ? item->row : item->group.item;
    default:
        return proto_tree_add_item(tree, fields->raw, tvb, at, value->length, ENC_NA);
    }
}

static void
show_value(payload_t *payload, const dp_item_t *item)
{
    const dp_value_t *value = &item->value;
    int at = payload_tvb_offset(payload, payload->offset);

    payload->item = add_typed_value(payload, item, at);
    if (value->type == DP_BITMAP)
        add_set_bits(payload, item, at);
    if (item->parent || !dp_is_number(value->type) || value->id >= NUMBERED_FIELDS ||
        !proto_field_is_referenced(payload->tree, hf_numbered[value->id]))
        return;

    proto_item *numbered =
        proto_tree_add_int64(payload->tree, hf_numbered[value->id], payload->tvb, at, value->length, value->number);
    proto_item_set_generated(numbered);
    if (datapoint_has_named_field(item))
        datapoint_hide(payload, numbered);
}

void
datapoint_add_value(payload_t *payload, dp_item_t *item)
{
    item->has_value = true;
    if (payload->tree)
        show_value(payload, item);
    if (item->value.type == DP_BOOL && item->value.number > 1)
        payload_fault(payload, FAULT_BAD_VALUE, "Datapoint %u is a bool with the value %" PRId64, item->value.id,
                      item->value.number);
    if (item->def || item->needs_def) {
        datapoint_meaning_show(payload, item);
        datapoint_check(payload, item);
        if (describe_hides(item->def, &item->value))
            payload_mark_secret(payload);
    }
    if (!payload->decoded || item->parent)
        return;
    if (!payload->decoded->datapoints)
        payload->decoded->datapoints = wmem_array_sized_new(payload->pool, sizeof(dp_value_t), 4);
    wmem_array_append_one(payload->decoded->datapoints, item->value);
}

static void
append_value(payload_t *payload, const dp_item_t *item, const wmem_strbuf_t *members)
{
    wmem_strbuf_t *summary = payload->summary;
    size_t start = summary->len;
    /* A struct whose members are defined hides each secret one by itself. */
    bool is_hidden_whole = item->def && item->def->is_secret && item->def->members.count == 0;

    if (!item->has_value)
        text_append(summary, "(malformed)");
    else if (members && item->value.type == DP_STRUCT && !is_hidden_whole)
        wmem_strbuf_append_printf(summary, "{%s}", members->str);
    else if (item->sample)
        describe_append_sample(summary, payload->pool, item->def, item->sample);
    else
        text_append(summary, describe_value(payload->pool, item->def, &item->value));

    if (item->def && item->def->layout && summary->len - start > INFO_BYTES) {
        const char *clipped = text_clipped(payload->pool, summary->str + start, INFO_BYTES);

        wmem_strbuf_truncate(summary, start);
        text_append(summary, clipped);
    }
}

/* "temp_set(2) = 21.5 ℃", "5 = {1 = 60, 2 = on}"; an array's elements have id 0, which says nothing. */
static void
summarise(payload_t *payload, const dp_item_t *item, const wmem_strbuf_t *members)
{
    bool is_element = item->parent && item->value.id == 0;

    payload_append_info_str(payload, "");
    if (!is_element) {
        if (item->def)
            text_append(payload->summary, datapoint_title(payload->pool, item));
        else
            text_append_integer(payload->summary, item->value.id);
        text_append(payload->summary, " = ");
    }

    size_t start = payload->summary->len;
    append_value(payload, item, members);
    if (item->row) {
        const char *label = wmem_strdup_printf(payload->pool, "%s %s = %s", item->parent ? "Member" : "Datapoint",
                                               datapoint_title(payload->pool, item), payload->summary->str + start);

        proto_item_set_text(item->row, "%s", text_clipped(payload->pool, label, LABEL_BYTES));
    }
}

void
datapoint_close(payload_t *payload, dp_item_t *item)
{
    const wmem_strbuf_t *members = payload->summary;

    if (payload->tree && item->sample && item->has_value)
        datapoint_history_show(payload, item);
    payload_close(payload, item->group);
    if (item->row) {
        proto_item_set_len(item->row, payload->offset - item->group.start);
        payload->item = item->row;
    }
    payload->summary = item->outer_summary;
    payload->summary_start = item->outer_summary_start;
    if (payload->summary)
        summarise(payload, item, members);
}

static void
register_family(int proto, dp_fields_t *fields, const char *prefix, const char *title)
{
    static const true_false_string on_off = { "on", "off" };
    const hf_register_info family[] = {
        { &fields->item, { title, "", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &fields->id, { "Id", ".id", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
        { &fields->type, { "Type", ".type", FT_UINT8, BASE_DEC, VALS(dp_type_names), 0, NULL, HFILL } },
        { &fields->length, { "Length", ".length", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
        { &fields->boolean, { "Bool", ".bool", FT_BOOLEAN, BASE_NONE, TFS(&on_off), 0, NULL, HFILL } },
        { &fields->integer, { "Value", ".int", FT_INT64, BASE_DEC, NULL, 0, NULL, HFILL } },
        { &fields->enumeration, { "Enum", ".enum", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL } },
        { &fields->bitmap, { "Bitmap", ".bitmap", FT_UINT32, BASE_HEX, NULL, 0, NULL, HFILL } },
        { &fields->bit, { "Bit set", ".bit", FT_UINT8, BASE_DEC, NULL, 0, "0 is the least significant", HFILL } },
        { &fields->real, { "Double", ".double", FT_DOUBLE, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &fields->string, { "String", ".string", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &fields->raw, { "Raw", ".raw", FT_BYTES, BASE_NONE | BASE_ALLOW_ZERO, NULL, 0, NULL, HFILL } },
    };
    hf_register_info *hf = wmem_memdup(wmem_epan_scope(), family, sizeof family);

    for (size_t i = 0; i < array_length(family); i++) {
        *hf[i].p_id = -1;
        hf[i].hfinfo.abbrev = wmem_strconcat(wmem_epan_scope(), prefix, family[i].hfinfo.abbrev, NULL);
    }
    proto_register_field_array(proto, hf, array_length(family));
}

static void
register_numbered(int proto)
{
    static hf_register_info hf[NUMBERED_FIELDS];

    for (int id = 0; id < NUMBERED_FIELDS; id++) {
        hf_numbered[id] = -1;
        hf[id] = (hf_register_info){ &hf_numbered[id],
                                     { wmem_strdup_printf(wmem_epan_scope(), "Datapoint %d", id),
                                       wmem_strdup_printf(wmem_epan_scope(), "mculink.dp%d", id), FT_INT64, BASE_DEC,
                                       NULL, 0, NULL, HFILL } };
    }
    proto_register_field_array(proto, hf, NUMBERED_FIELDS);
}

void
datapoint_tree_register(int proto)
{
    static int *ett[] = { &ett_row, &ett_bitmap };
    static hf_register_info hf[] = {
        { &hf_text,
          { "Datapoint", "mculink.dp.text", FT_STRING, BASE_NONE, NULL, 0, "Its name or id, and its value", HFILL } },
    };

    register_family(proto, &top_fields, "mculink.dp", "Datapoint");
    register_family(proto, &member_fields, "mculink.dp.member", "Member");
    register_numbered(proto);
    proto_register_field_array(proto, hf, array_length(hf));
    datapoint_meaning_register(proto);
    datapoint_filter_register(proto);
    proto_register_subtree_array(ett, array_length(ett));
}
