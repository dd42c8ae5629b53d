/* Shows what a datapoint was before, and which frame set or confirmed it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/datapoint_history.h"

#include "schema/describe.h"
#include "schema/schema.h"
#include "support/text.h"

static int hf_changed = -1;
static int hf_changed_id = -1;
static int hf_previous = -1;
static int hf_changed_byte = -1;
static int hf_set_in = -1;
static int hf_confirmed_in = -1;

static void
add_changed_bytes(const payload_t *payload, const dp_value_t *now, const dp_value_t *before)
{
    int start = payload_tvb_offset(payload, (int)(now->bytes - payload->frame->payload));

    for (int i = 0; i < now->length; i++) {
        if (i < before->length && now->bytes[i] == before->bytes[i])
            continue;

        proto_item *item = proto_tree_add_uint(payload->tree, hf_changed_byte, payload->tvb, start + i, 1, i);
        proto_item_set_generated(item);
        if (payload->summary && i < before->length)
            proto_item_append_text(item, " (%02x, was %02x)", now->bytes[i], before->bytes[i]);
    }
}

/* A malformed datapoint has no sample. Its type or its length is one that the next sample cannot have. */
void
datapoint_history_find(payload_t *payload, dp_item_t *item)
{
    if (payload->datapoints_shown >= payload->record->sample_count)
        return;

    const dp_sample_t *sample = &payload->record->samples[payload->datapoints_shown];
    const dp_value_t *next = &sample->value;
    if (next->id == item->value.id && next->type == item->value.type && next->length == item->value.length) {
        item->sample = sample;
        payload->datapoints_shown++;
    }
}

static void
add_hidden(const payload_t *payload, proto_item *item)
{
    proto_item_set_generated(item);
    datapoint_hide(payload, item);
}

/* The datapoint's own row says what changed, but may have no room for long values. */
static void
add_previous(const payload_t *payload, const dp_item_t *item)
{
    const dp_value_t *before = &item->sample->previous->value;
    const dp_def_t *def = before->type == item->value.type ? item->def : schema_find(payload->state, before);
    proto_item *added =
        text_add_item(payload->tree, hf_previous, payload->tvb, 0, 0, describe_value(payload->pool, def, before));

    proto_item_set_generated(added);
    if (!item->sample->changed || (before->type == item->value.type && !dp_is_bytes(before->type)))
        datapoint_hide(payload, added);
}

void
datapoint_history_show(payload_t *payload, const dp_item_t *item)
{
    const dp_value_t *value = &item->value;
    const frame_record_t *record = payload->record;
    const dp_sample_t *sample = item->sample, *previous = sample->previous;
    proto_tree *tree = payload->tree;

    if (proto_field_is_referenced(tree, hf_changed))
        add_hidden(payload, proto_tree_add_boolean(tree, hf_changed, payload->tvb, 0, 0, sample->changed));
    if (sample->changed && proto_field_is_referenced(tree, hf_changed_id))
        add_hidden(payload, proto_tree_add_uint(tree, hf_changed_id, payload->tvb, 0, 0, value->id));
    if (previous && proto_field_is_referenced(tree, hf_previous))
        add_previous(payload, item);
    if (previous && sample->changed && value->type == DP_RAW && previous->value.type == DP_RAW &&
        proto_field_is_referenced(tree, hf_changed_byte))
        add_changed_bytes(payload, value, &previous->value);
    if (sample->linked_frame) {
        int hf = record_sets_datapoints(record) ? hf_confirmed_in : hf_set_in;

        proto_item_set_generated(proto_tree_add_uint(tree, hf, payload->tvb, 0, 0, sample->linked_frame));
    }
}

static hf_register_info fields[] = {
    { &hf_changed,
      { "Changed", "mculink.dp.changed", FT_BOOLEAN, BASE_NONE, TFS(&tfs_yes_no), 0,
        "Whether it differs from the previous value; a first value does", HFILL } },
    { &hf_changed_id,
      { "Changed datapoint", "mculink.dp.changed_id", FT_UINT16, BASE_DEC, NULL, 0, "The id of one that changed",
        HFILL } },
    { &hf_previous,
      { "Previous value", "mculink.dp.previous", FT_STRING, BASE_NONE, NULL, 0,
        "As last reported; for a write, as last written or reported", HFILL } },
    { &hf_changed_byte,
      { "Changed byte", "mculink.dp.changed_byte", FT_UINT16, BASE_DEC, NULL, 0, "Its offset in a raw value, from 0",
        HFILL } },
    { &hf_set_in, { "Confirms the write in", "mculink.dp.set_in", FT_FRAMENUM, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_confirmed_in, { "Confirmed in", "mculink.dp.confirmed_in", FT_FRAMENUM, BASE_NONE, NULL, 0, NULL, HFILL } },
};

const decoder_table_t datapoint_history_table = { REGISTERS(fields) };
