/* Shows what its definition says about a datapoint.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/datapoint_meaning.h"

#include <epan/to_str.h>

#include "schema/describe.h"
#include "schema/schema.h"
#include "support/text.h"

enum {
    LABEL_BYTES = ITEM_LABEL_LENGTH - 8
};

/* For a top-level datapoint, and for a member. */
static int hf_name[] = { -1, -1 };
static int hf_description[] = { -1, -1 };
static int hf_label[] = { -1, -1 };
static int hf_note = -1;
static int hf_entry = -1;
static int ett_entry = -1;

static void
find_member(dp_item_t *item)
{
    const dp_def_t *outer = datapoint_agreed(item->parent);

    if (!outer || outer->members.count == 0)
        return;
    item->def = dp_defs_find(outer->members, outer->kind == DP_KIND_ARRAY ? 0 : item->value.id, item->value.type);
    item->needs_def = true;
}

const char *
datapoint_meaning_find(payload_t *payload, dp_item_t *item)
{
    if (item->parent) {
        find_member(item);
        return NULL;
    }

    schema_choice_t choice = schema_choose(payload->state);
    if (!choice.product && !choice.problem)
        return NULL;
    item->def = schema_find(payload->state, &item->value);
    item->needs_def = choice.product && choice.product->file;
    item->may_be_unlisted = choice.product && choice.product->is_informal;
    if (payload->schema_problem_shown)
        return NULL;
    payload->schema_problem_shown = true;
    return choice.problem;
}

const char *
datapoint_description(const dp_item_t *item)
{
    const dp_def_t *def = datapoint_agreed(item);

    return def && g_strcmp0(def->description, def->name) != 0 ? def->description : NULL;
}

const char *
datapoint_title(wmem_allocator_t *pool, const dp_item_t *item)
{
    const dp_def_t *def = datapoint_agreed(item);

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
    return def->kind != DP_KIND_ENUM || dp_is_number(value->type) || def->is_informal;
}

bool
datapoint_has_named_field(const dp_item_t *item)
{
    return datapoint_agreed(item) && has_field(item->def, &item->value);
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
set_label(const payload_t *payload, proto_item *item, const char *title, const char *text)
{
    const char *label = wmem_strconcat(payload->pool, title, ": ", text, NULL);

    proto_item_set_text(item, "%s", text_clipped(payload->pool, label, LABEL_BYTES));
}

/* Returns NULL if nothing was added. */
static proto_item *
show_field(const payload_t *payload, const dp_def_t *def, const dp_value_t *value, int at)
{
    if (def->number_hf != -1 && dp_is_number(value->type))
        datapoint_hide(payload, proto_tree_add_double(payload->tree, def->number_hf, payload->tvb, at, value->length,
                                                      describe_scaled(def, describe_raw(value))));
    if (!has_field(def, value) || !proto_field_is_referenced(payload->tree, def->hf))
        return NULL;

    proto_item *item = add_field(payload, def, value, at);
    if (payload->summary && !dp_is_bytes(value->type) && !def->is_secret && !def->layout)
        set_label(payload, item, proto_registrar_get_nth(def->hf)->name, describe_value(payload->pool, def, value));
    proto_item_set_generated(item);
    return item;
}

/* The pieces between an entry's start and its end. */
static unsigned
entry_length(const layout_piece_t *start)
{
    const layout_piece_t *piece = start;

    for (int depth = 1; depth > 0;) {
        piece++;
        depth += (piece->kind == PIECE_ENTRY_START) - (piece->kind == PIECE_ENTRY_END);
    }
    return (unsigned)(piece - start) - 1;
}

static proto_tree *
add_entry(const payload_t *payload, const layout_piece_t *start, int at)
{
    proto_item *item = proto_tree_add_uint(payload->tree, hf_entry, payload->tvb, at + start->offset,
                                           start->value.length, (uint32_t)start->value.number);

    if (payload->summary && item != payload->tree)
        set_label(payload, item, wmem_strdup_printf(payload->pool, "Entry %" PRId64, start->value.number),
                  describe_pieces(payload->pool, start + 1, NULL, entry_length(start)));
    return proto_item_add_subtree(item, ett_entry);
}

static void
show_pieces(payload_t payload, const dp_def_t *def, const dp_value_t *value, int at)
{
    layout_reading_t reading = layout_read(payload.pool, def, value);
    proto_tree *outer[LAYOUT_MAX_DEPTH] = { NULL };
    int depth = 0;

    for (unsigned i = 0; i < reading.count; i++) {
        const layout_piece_t *piece = &reading.pieces[i];

        if (piece->kind == PIECE_NUMBER) {
            show_field(&payload, piece->def, &piece->value, at + piece->offset);
        } else if (piece->kind == PIECE_UNKNOWN) {
            proto_tree_add_item(payload.tree, hf_undecoded, payload.tvb, at + piece->offset, piece->value.length,
                                ENC_NA);
        } else if (piece->kind == PIECE_ENTRY_START) {
            outer[depth++] = payload.tree;
            payload.tree = add_entry(&payload, piece, at);
        } else if (depth > 0) {
            payload.tree = outer[--depth];
        }
    }
}

/* Returns the parent if there is no text. */
static proto_item *
show_text(const payload_t *payload, const dp_item_t *item, const int hf[2], const char *text)
{
    if (!text)
        return payload->tree;

    proto_item *added = proto_tree_add_string(payload->tree, hf[item->parent != NULL], payload->tvb,
                                              payload_tvb_offset(payload, payload->offset), item->value.length, text);
    proto_item_set_generated(added);
    return added;
}

static void
add_note(const payload_t *payload, const dp_value_t *value, int at, const char *note)
{
    proto_item_set_generated(text_add_item(payload->tree, hf_note, payload->tvb, at, value->length, note));
}

/* A field's type is fixed before any frame is seen, so for a row without one it is a guess. */
static void
ask_for_type(const payload_t *payload, const dp_def_t *def, const dp_value_t *value, int at)
{
    const char *note =
        wmem_strdup_printf(payload->pool, "To fill %s, set the datapoint table's Type column to %s",
                           proto_registrar_get_abbrev(def->hf), val_to_str_const(value->type, dp_type_names, ""));

    add_note(payload, value, at, note);
}

/* The datapoint's own row has its name, the id's row its description, and the named field an enum's label. */
static void
show_words(const payload_t *payload, const dp_item_t *item)
{
    const dp_def_t *def = item->def;
    const dp_value_t *value = &item->value;

    datapoint_hide(payload, show_text(payload, item, hf_name, def->name));
    datapoint_hide(payload, show_text(payload, item, hf_description, datapoint_description(item)));
    if (!dp_is_number(value->type))
        return;
    for (int bit = 0; dp_def_labels_bits(def, value->type) && bit < 32; bit++) {
        if (value->number >> bit & 1)
            show_text(payload, item, hf_label, dp_def_label(def, bit));
    }
    if (!dp_def_labels_bits(def, value->type))
        datapoint_hide(payload, show_text(payload, item, hf_label, dp_def_label(def, value->number)));
}

void
datapoint_meaning_show(payload_t *payload, const dp_item_t *item)
{
    const dp_def_t *def = datapoint_agreed(item);
    const dp_value_t *value = &item->value;
    int at = payload_tvb_offset(payload, payload->offset);

    if (!def || !payload->tree)
        return;
    show_words(payload, item);

    /* A bool, text and bytes have no scale, so their named field says all. */
    proto_item *named = show_field(payload, def, value, at);
    bool is_plain_bool = value->type == DP_BOOL && value->number <= 1;
    if (named && (is_plain_bool || value->type == DP_RAW || value->type == DP_STRING)) {
        datapoint_hide(payload, payload->item);
        payload->item = named;
    }
    if (def->hf != -1 && !has_field(def, value) && value->type != DP_STRUCT && !def->is_informal)
        ask_for_type(payload, def, value, at);
    if (def->choices && value->type == DP_ENUM)
        add_note(payload, value, at,
                 wmem_strconcat(payload->pool, "The file does not say which number is which of: ", def->choices, NULL));
    if (def->layout)
        show_pieces(*payload, def, value, at);
}

void
datapoint_meaning_register(int proto)
{
    static int *ett[] = { &ett_entry };
    static const char label_blurb[] = "Of an enum's value, or of each set bit";
    static hf_register_info hf[] = {
        { &hf_name[0], { "Name", "mculink.dp.name", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &hf_name[1], { "Name", "mculink.dp.member.name", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &hf_description[0], { "Description", "mculink.dp.description", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &hf_description[1],
          { "Description", "mculink.dp.member.description", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &hf_entry,
          { "Entry", "mculink.dp.entry", FT_UINT16, BASE_DEC, NULL, 0, "One round of a layout's repeat, from 1",
            HFILL } },
        { &hf_note, { "Note", "mculink.dp.note", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &hf_label[0], { "Label", "mculink.dp.label", FT_STRING, BASE_NONE, NULL, 0, label_blurb, HFILL } },
        { &hf_label[1], { "Label", "mculink.dp.member.label", FT_STRING, BASE_NONE, NULL, 0, label_blurb, HFILL } },
    };

    proto_register_field_array(proto, hf, array_length(hf));
    proto_register_subtree_array(ett, array_length(ett));
}
