/* Tuya BLE's commands for the MCU's version and for its update.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_ble/tables.h"

#include <epan/to_str.h>

#include "payloads/ota.h"
#include "payloads/product.h"
#include "payloads/result.h"

enum {
    VERSION_LENGTH = 3,
    FLAG_REFUSED = 1,
    MD5_LENGTH = 16,
    RESERVED_LENGTH = 16,
};

static int hf_hardware_version = -1;
static int hf_flag = -1;
static int hf_largest_packet = -1;
static int hf_image_version = -1;
static int hf_file_result = -1;
static int hf_held = -1;
static int hf_held_crc32 = -1;
static int hf_reserved = -1;
static int hf_resume_offset = -1;
static int hf_packet_number = -1;
static int hf_data_length = -1;
static int hf_packet_check = -1;
static int hf_data_result = -1;
static int hf_end_result = -1;

static const value_string flags[] = { { 0, "accepted" }, { FLAG_REFUSED, "refused" }, { 0, NULL } };
static const result_t file_results[] = {
    { 0, "success", true },
    { 1, "wrong product", false },
    { 2, "version not newer", false },
    { 3, "image too large", false },
    { 0 },
};
static const result_t data_results[] = {
    { 0, "success", true },
    { 1, "wrong packet number or address", false },
    { 4, "flash error", false },
    { 5, "packet too long", false },
    { 0 },
};
static const result_t end_results[] = {
    { 0, "success", true },
    { 1, "size mismatch", false },
    { 2, "CRC mismatch", false },
    { 0 },
};

/* One byte for each part. */
static const char *
read_version(payload_t *payload, int hf, const char *what)
{
    const char *version = wmem_strdup_printf(payload->pool, "%u.%u.%u", payload_peek(payload, 0, 1),
                                             payload_peek(payload, 1, 1), payload_peek(payload, 2, 1));

    payload_rendered(payload, hf, VERSION_LENGTH, version);
    if (!payload->stopped)
        payload_append_info(payload, "%s %s", what, version);
    return version;
}

static void
decode_versions(payload_t *payload)
{
    const char *firmware = read_version(payload, hf_product_version, "version");
    link_state_t *state = payload->stopped ? NULL : payload_learn(payload);

    if (state)
        state->mcu_version = firmware;
    read_version(payload, hf_hardware_version, "hardware");
}

/* The layout is known from one module firmware, so an empty request is let pass. */
static void
decode_request(payload_t *payload)
{
    if (payload_remaining(payload) > 0)
        payload_number(payload, hf_largest_packet);
}

static void
decode_request_reply(payload_t *payload)
{
    bool is_refused = payload_number_tree_only(payload, hf_flag) == FLAG_REFUSED;

    payload_outcome(payload, 1, !is_refused);
    if (is_refused) {
        payload_append_info(payload, "refused");
        payload_fault(payload, FAULT_OTA_FAILED, "The MCU refuses the update, and gives no reason");
    }
    read_version(payload, hf_product_version, "version");
    payload_number(payload, hf_largest_packet);
}

static const char *
read_md5(payload_t *payload)
{
    if (!payload_need(payload, MD5_LENGTH, "the MD5"))
        return NULL;

    const char *md5 = bytes_to_str(payload->pool, payload_bytes(payload), MD5_LENGTH);
    payload_rendered(payload, hf_ota_md5, MD5_LENGTH, md5);
    return md5;
}

static void
decode_file_info(payload_t *payload)
{
    payload_text_tree_only(payload, hf_product_id, TUYA_BLE_ID_LENGTH);
    read_version(payload, hf_image_version, "version");

    const char *md5 = read_md5(payload);
    decode_ota_start(payload);

    transfer_message_t *start = payload_transfer(payload, TRANSFER_START);
    start->may_resume = true;
    start->digests[DIGEST_MD5] = md5;
    start->digests[DIGEST_CRC32] =
        wmem_strdup_printf(payload->pool, "%08x", payload_number_tree_only(payload, hf_ota_crc32));
}

static void
decode_file_info_reply(payload_t *payload)
{
    if (!payload_ota_result(payload, hf_file_result, "The MCU refuses the update"))
        payload_transfer(payload, TRANSFER_CANCEL)->from_receiver = true;
    payload_number(payload, hf_held);
    payload_number_tree_only(payload, hf_held_crc32);
    payload_field(payload, hf_reserved, RESERVED_LENGTH, ENC_NA);
}

static void
decode_offset(payload_t *payload)
{
    transfer_message_t *agree = payload_transfer(payload, TRANSFER_AGREE);

    agree->resume_offset = payload_number(payload, hf_resume_offset);
    agree->is_proposal = !payload->message->is_reply;
}

static void
decode_data(payload_t *payload)
{
    uint32_t number = payload_number(payload, hf_packet_number);
    int length = (int)payload_number_tree_only(payload, hf_data_length);

    payload_number_tree_only(payload, hf_packet_check);

    transfer_message_t *piece = payload_ota_piece(payload, length);
    piece->placement = PLACE_IN_SEQUENCE;
    piece->position = number;
}

/* The MCU ignores any payload, but one byte is the length of its reply. */
static void
decode_end(payload_t *payload)
{
    if (payload_remaining(payload) == 1)
        payload_doubt(payload);
    payload_undecoded(payload);
    payload_transfer(payload, TRANSFER_END);
}

static void
decode_data_reply(payload_t *payload)
{
    payload_ota_result(payload, hf_data_result, "The MCU refuses a piece of the update");
}

static void
decode_end_reply(payload_t *payload)
{
    payload_ota_result(payload, hf_end_result, "The MCU says that the update failed");
}

// clang-format off
static const command_t commands[] = {
    { .code = 0xe8, .name = "Get MCU version", .initiator = SENDER_MODULE,
      .request = EMPTY, .reply = DECODER(decode_versions) },
    { .code = 0xe9, .name = "Announce MCU version", .initiator = SENDER_MCU, .reply_optional = true,
      .request = DECODER(decode_versions), .reply = FIELDS(&hf_result_unconfirmed) },
    { .code = 0xea, .name = "OTA request", .initiator = SENDER_MODULE,
      .request = DECODER(decode_request), .reply = DECODER(decode_request_reply) },
    { .code = 0xeb, .name = "OTA file info", .initiator = SENDER_MODULE,
      .request = DECODER(decode_file_info), .reply = DECODER(decode_file_info_reply) },
    { .code = 0xec, .name = "OTA offset", .initiator = SENDER_MODULE,
      .request = DECODER(decode_offset), .reply = DECODER(decode_offset) },
    { .code = 0xed, .name = "OTA data", .initiator = SENDER_MODULE, .reply_ms = OTA_PIECE_REPLY_MS,
      .request = DECODER(decode_data), .reply = DECODER(decode_data_reply) },
    { .code = 0xee, .name = "OTA end", .initiator = SENDER_MODULE,
      .request = DECODER(decode_end), .reply = DECODER(decode_end_reply) },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_hardware_version,
      { "Hardware version", "mculink.tuya_ble.hardware_version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_flag, { "Flag", "mculink.tuya_ble.ota.flag", FT_UINT8, BASE_HEX, VALS(flags), 0, NULL, HFILL } },
    { &hf_largest_packet,
      { "Largest packet", "mculink.tuya_ble.ota.largest_packet", FT_UINT16, BASE_DEC | BASE_UNIT_STRING,
        UNS(&units_byte_bytes), 0, NULL, HFILL } },
    { &hf_image_version,
      { "Version of the image", "mculink.tuya_ble.ota.version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_held,
      { "Already held", "mculink.tuya_ble.ota.held", FT_UINT32, BASE_DEC | BASE_UNIT_STRING, UNS(&units_byte_bytes), 0,
        "What the MCU kept of an earlier transfer", HFILL } },
    { &hf_held_crc32,
      { "CRC-32 of the bytes held", "mculink.tuya_ble.ota.held_crc32", FT_UINT32, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_reserved, { "Reserved", "mculink.tuya_ble.ota.reserved", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_resume_offset,
      { "Start offset", "mculink.tuya_ble.ota.start_offset", FT_UINT32, BASE_DEC, NULL, 0,
        "The module proposes one, and the MCU decides", HFILL } },
    { &hf_packet_number, { "Packet", "mculink.tuya_ble.ota.packet", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_data_length, { "Data length", "mculink.tuya_ble.ota.length", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_packet_check,
      { "Check value", "mculink.tuya_ble.ota.check", FT_UINT16, BASE_HEX, NULL, 0,
        "Probably a CRC-16 of the data; not verified", HFILL } },
};

const decoder_table_t tuya_ble_update = { COMMANDS(commands), REGISTERS(fields),
                                          RESULTS({ &hf_file_result, file_results }, { &hf_data_result, data_results },
                                                  { &hf_end_result, end_results }) };
