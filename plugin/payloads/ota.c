/* The messages of a transfer that the 55 AA dialects share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/ota.h"

#include "payloads/result.h"

int hf_ota_size = -1;
int hf_ota_offset = -1;
int hf_ota_channel = -1;
int hf_ota_md5 = -1;
int hf_ota_crc32 = -1;
static int hf_piece_size = -1;
static int hf_data = -1;

static const value_string piece_sizes[] = {
    { 0, "256-byte packets" },
    { 1, "512-byte packets" },
    { 2, "1024-byte packets" },
    { 0, NULL },
};

transfer_message_t *
payload_transfer(payload_t *payload, transfer_step_t step)
{
    transfer_message_t *message =
        payload->decoded ? &payload->decoded->transfer : wmem_new0(payload->pool, transfer_message_t);

    message->step = step ? step : message->step;
    message->is_file |= payload->message->command->carries_file;
    return message;
}

transfer_message_t *
payload_ota_piece(payload_t *payload, int length)
{
    transfer_message_t *message = payload_transfer(payload, TRANSFER_DATA);

    message->data = payload_field(payload, hf_data, length, ENC_NA);
    if (message->data) {
        message->length = (uint32_t)length;
        payload_append_info(payload, "%d byte%s", length, plurality(length, "", "s"));
    }
    return message;
}

bool
payload_ota_result(payload_t *payload, int hf, const char *sentence)
{
    uint32_t value = payload_number(payload, hf);
    const result_t *result = result_meaning(hf, value);

    if (result->is_success || payload->stopped)
        return true;
    if (result->text && result->value != RESULT_OTHERS)
        payload_fault(payload, FAULT_OTA_FAILED, "%s: %s", sentence, result->text);
    else
        payload_fault(payload, FAULT_OTA_FAILED, "%s: result %u", sentence, value);
    return false;
}

void
decode_ota_start(payload_t *payload)
{
    payload_transfer(payload, TRANSFER_START)->size = payload_number(payload, hf_ota_size);
}

void
decode_ota_agree(payload_t *payload)
{
    transfer_message_t *message = payload_transfer(payload, TRANSFER_AGREE);
    uint32_t code = payload_remaining(payload) > 0 ? payload_number(payload, hf_piece_size) : 0;

    if (try_val_to_str(code, piece_sizes))
        message->piece_size = 256U << code;

    link_state_t *state = payload_learn(payload);
    if (state)
        state->piece_size = (uint16_t)message->piece_size;
}

void
decode_ota_data(payload_t *payload)
{
    uint32_t offset = payload_number_tree_only(payload, hf_ota_offset);

    if (!payload->stopped)
        payload_append_info(payload, "offset %u", offset);
    if (payload_remaining(payload) > 0) {
        payload_ota_piece(payload, payload_remaining(payload))->position = offset;
        return;
    }

    payload_transfer(payload, TRANSFER_END)->position = offset;
    if (!payload->stopped)
        payload_append_info(payload, "end");
    payload_needs_no_reply(payload);
}

static hf_register_info fields[] = {
    { &hf_ota_size,
      { "Image size", "mculink.ota.size", FT_UINT32, BASE_DEC | BASE_UNIT_STRING, UNS(&units_byte_bytes), 0, NULL,
        HFILL } },
    { &hf_ota_offset, { "Offset", "mculink.ota.offset", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_ota_channel, { "Channel", "mculink.ota.channel", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_ota_md5, { "Announced MD5", "mculink.ota.md5", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_ota_crc32, { "Announced CRC-32", "mculink.ota.crc32", FT_UINT32, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_piece_size,
      { "Packet size", "mculink.ota.packet_size", FT_UINT8, BASE_DEC, VALS(piece_sizes), 0, NULL, HFILL } },
    { &hf_data, { "Data", "mculink.ota.data", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL } },
};

const decoder_table_t ota_table = { REGISTERS(fields) };
