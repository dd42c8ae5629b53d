/* Decodes a whole payload: its sub-command, its row's layout, and whatever is left over.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/message.h"

int hf_subcommand = -1;
static int hf_operation = -1;

static void
read_selector_byte(payload_t *payload, int hf, const char *name)
{
    uint32_t value = payload_peek(payload, 0, 1);

    if (!payload->tree || !name || payload_remaining(payload) == 0) {
        payload_field(payload, hf, 1, ENC_NA);
        return;
    }
    payload->item =
        proto_tree_add_uint_format_value(payload->tree, hf, payload->tvb, payload_tvb_offset(payload, payload->offset),
                                         1, value, "%s (0x%02x)", name, value);
    payload->offset++;
}

static void
read_selector(payload_t *payload, unsigned length)
{
    static const command_t nameless;
    const command_t *row = payload->message ? payload->message->command : &nameless;

    if (payload->dialect->syntax->subheader)
        payload->dialect->syntax->subheader(payload);
    if (length > 0)
        read_selector_byte(payload, hf_subcommand, length > 1 ? row->sub_name : row->name);
    if (length > 1)
        read_selector_byte(payload, hf_operation, row->name);
}

void
payload_unknown_subcommand(payload_t *payload)
{
    uint32_t subcommand = payload_number(payload, hf_subcommand);

    if (payload->stopped)
        return;
    payload_fault(payload, FAULT_UNKNOWN_COMMAND, "Command 0x%02x/%02x is not known in %s", payload->frame->command,
                  subcommand, payload->dialect->title);
    payload_undecoded(payload);
}

static void
read_unknown(payload_t *payload)
{
    read_selector(payload, dialect_unknown_selector(payload->dialect, payload->frame).length);
    payload_undecoded(payload);
    payload->misfit = true;
}

/* After a short read, the bytes that were too few for their field are still to be shown. */
static void
read_leftovers(payload_t *payload)
{
    bool was_reported = payload->stopped;
    int length = payload->end - payload->offset;

    if (length == 0)
        return;
    payload->stopped = false;
    payload_undecoded(payload);
    if (!was_reported)
        payload_fault(payload, FAULT_BAD_LENGTH, "Payload too long: %d byte%s after its last field", length,
                      plurality(length, "", "s"));
}

void
payload_decode(payload_t *payload)
{
    const message_t *message = payload->message;

    payload->end = payload->frame->length;
    if (message) {
        read_selector(payload, message->sub.length);
        if (message->layout->fields)
            payload_fields(payload, message->layout->fields);
        if (message->layout->decode)
            message->layout->decode(payload);
    } else {
        read_unknown(payload);
    }
    read_leftovers(payload);
    if (payload->decoded)
        payload->decoded->fits = !payload->misfit;
}

static hf_register_info fields[] = {
    { &hf_subcommand, { "Sub-command", "mculink.subcmd", FT_UINT8, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_operation,
      { "Operation", "mculink.operation", FT_UINT8, BASE_HEX, NULL, 0, "The byte that divides a sub-command further",
        HFILL } },
};

const decoder_table_t message_table = { REGISTERS(fields) };
