/* Shows what a datapoint was before, and which frame set or confirmed it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/datapoint_history.h"

#include "schema/describe.h"

static int hf_changed = -1;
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

void
datapoint_history_show(payload_t *payload, const dp_item_t *item)
{
    const dp_value_t *value = &item->value;
    const frame_record_t *record = payload->record;
    proto_tree *tree = payload->tree;

    if (!tree || payload->datapoints_shown >= record->sample_count)
        return;

    const dp_sample_t *sample = &record->samples[payload->datapoints_shown++];
    const dp_sample_t *previous = sample->previous;
    if (proto_field_is_referenced(tree, hf_changed))
        proto_item_set_generated(proto_tree_add_boolean(tree, hf_changed, payload->tvb, 0, 0, sample->changed));
    if (previous && proto_field_is_referenced(tree, hf_previous))
        proto_item_set_generated(proto_tree_add_string(tree, hf_previous, payload->tvb, 0, 0,
                                                       describe_value(payload->pool, item->def, &previous->value)));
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
        "Whether it differs from the last report; a first value does", HFILL } },
    { &hf_previous,
      { "Previous value", "mculink.dp.previous", FT_STRING, BASE_NONE, NULL, 0, "As last reported", HFILL } },
    { &hf_changed_byte,
      { "Changed byte", "mculink.dp.changed_byte", FT_UINT16, BASE_DEC, NULL, 0, "Its offset in a raw value, from 0",
        HFILL } },
    { &hf_set_in, { "Confirms the write in", "mculink.dp.set_in", FT_FRAMENUM, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_confirmed_in, { "Confirmed in", "mculink.dp.confirmed_in", FT_FRAMENUM, BASE_NONE, NULL, 0, NULL, HFILL } },
};

const decoder_table_t datapoint_history_table = { REGISTERS(fields) };
