/* The sub-device id and the action byte of commands 03 to 06, and the actions that carry no datapoints.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/gizwits/decoders.h"

#include <epan/to_str.h>

#include "payloads/message.h"

enum {
    COMMAND_CONTROL = 0x03,
    COMMAND_CONTROL_REPLY = 0x04,
    COMMAND_REPORT = 0x05,
    FLAGS_SUB_DEVICE = 0x01,
};

static int hf_sub_device_flag = -1;
static int hf_sub_device_length = -1;
static int hf_sub_device = -1;
static int hf_action = -1;
static int hf_pass_through = -1;

static const value_string actions[] = {
    { 0x01, "write" },
    { 0x02, "read" },
    { 0x03, "read reply" },
    { 0x04, "report" },
    { 0x05, "data for the MCU" },
    { 0x06, "data for the app" },
    { 0x11, "write, variable length" },
    { 0x12, "read, variable length" },
    { 0x13, "read reply, variable length" },
    { 0x14, "report, variable length" },
    { 0, NULL },
};

static bool
is_control(const wire_frame_t *frame)
{
    return frame->command == COMMAND_CONTROL || frame->command == COMMAND_CONTROL_REPLY;
}

/* An empty acknowledgement may echo the flag without the id. */
unsigned
gizwits_sub_device_length(const wire_frame_t *frame)
{
    bool has_id = is_control(frame) && (frame->flags & 0xff) == FLAGS_SUB_DEVICE && frame->length > 0;

    return has_id ? 1U + frame->payload[0] : 0;
}

/* Its form is not documented, so one that is not printable is shown in hex. */
static void
read_sub_device(payload_t *payload)
{
    int length = (int)payload_number_tree_only(payload, hf_sub_device_length);

    if (length == 0 || !payload_need(payload, length, "the sub-device id"))
        return;

    const uint8_t *bytes = payload_bytes(payload);
    const char *id = wmem_strndup(payload->pool, (const char *)bytes, (size_t)length);
    if (strlen(id) < (size_t)length || !isprint_string(id))
        id = bytes_to_str_maxlen(payload->pool, bytes, (size_t)length, 0);
    payload_rendered(payload, hf_sub_device, length, id);
    payload_append_info(payload, "sub-device %s", id);
}

void
gizwits_before_action(payload_t *payload)
{
    const wire_frame_t *frame = payload->frame;

    if (is_control(frame))
        gizwits_flag(payload, hf_sub_device_flag);
    if (gizwits_sub_device_length(frame))
        read_sub_device(payload);

    /* The action is read next as the sub-command; this is the same byte under the specification's name. */
    if (payload->tree && (is_control(frame) || frame->command == COMMAND_REPORT) && payload_remaining(payload) > 0)
        proto_tree_add_item(payload->tree, hf_action, payload->tvb, payload_tvb_offset(payload, payload->offset), 1,
                            ENC_NA);
}

void
gizwits_pass_through(payload_t *payload)
{
    int length = payload_remaining(payload);
    const uint8_t *bytes = payload_field(payload, hf_pass_through, length, ENC_NA);

    if (payload->summary && length > 0)
        payload_append_info(payload, "%s", bytes_to_str(payload->pool, bytes, (size_t)length));
}

void
gizwits_unknown_selector(payload_t *payload, const char *noun)
{
    uint32_t selector = payload_number_tree_only(payload, hf_subcommand);

    if (payload->stopped)
        return;
    payload_append_info(payload, "%s 0x%02x", noun, selector);
    payload_fault(payload, FAULT_UNKNOWN_COMMAND, "Command 0x%02x with %s 0x%02x is not known in Gizwits",
                  payload->frame->command, noun, selector);
    payload_undecoded(payload);
}

void
gizwits_other_action(payload_t *payload)
{
    gizwits_unknown_selector(payload, "action");
}

void
gizwits_action_reply(payload_t *payload)
{
    if (payload_remaining(payload) > 0)
        gizwits_other_action(payload);
}

static hf_register_info fields[] = {
    { &hf_sub_device_flag,
      { "For a sub-device", "mculink.gizwits.flags.sub_device", FT_BOOLEAN, 16, TFS(&tfs_yes_no), FLAGS_SUB_DEVICE,
        NULL, HFILL } },
    { &hf_sub_device_length,
      { "Sub-device id length", "mculink.gizwits.sub_device.length", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_sub_device,
      { "Sub-device", "mculink.gizwits.sub_device", FT_STRING, BASE_NONE, NULL, 0,
        "The id of a device behind a gateway", HFILL } },
    { &hf_action, { "Action", "mculink.gizwits.action", FT_UINT8, BASE_HEX, VALS(actions), 0, NULL, HFILL } },
    { &hf_pass_through,
      { "Pass-through data", "mculink.gizwits.pass_through", FT_BYTES, BASE_NONE, NULL, 0,
        "Only the app and the MCU know its meaning", HFILL } },
};

const decoder_table_t gizwits_actions_table = { REGISTERS(fields) };
