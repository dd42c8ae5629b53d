/* Tuya Zigbee's commands for the MCU's version and for its update, in which the MCU pulls the pieces.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_zigbee/decoders.h"
#include "payloads/ota.h"
#include "payloads/product.h"
#include "payloads/result.h"

enum {
    ID_LENGTH = 8
};

static int hf_image_version = -1;
static int hf_image_sum = -1;
static int hf_wanted = -1;
static int hf_notice_result = -1;

static const result_t notice_results[] = { { 0, "accepted", true }, { 1, "refused", false }, { 0 } };

/* Two bits of major, two of minor and four of patch. */
static const char *
read_version(payload_t *payload, int hf)
{
    uint32_t packed = payload_peek(payload, 0, 1);
    const char *version = wmem_strdup_printf(payload->pool, "%u.%u.%u", packed >> 6, packed >> 4 & 3, packed & 15);

    payload_rendered(payload, hf, 1, version);
    return version;
}

static void
append_version_info(payload_t *payload, const char *version)
{
    if (!payload->stopped)
        payload_append_info(payload, "version %s", version);
}

static void
decode_version_reply(payload_t *payload)
{
    const char *version = read_version(payload, hf_product_version);
    link_state_t *state = payload->stopped ? NULL : payload_learn(payload);

    append_version_info(payload, version);
    if (state)
        state->mcu_version = version;
}

/* Returns the image's version. */
static const char *
read_image_name(payload_t *payload)
{
    payload_text_tree_only(payload, hf_product_id, ID_LENGTH);
    return read_version(payload, hf_image_version);
}

static void
decode_notice(payload_t *payload)
{
    append_version_info(payload, read_image_name(payload));

    decode_ota_start(payload);

    transfer_message_t *start = payload_transfer(payload, TRANSFER_START);
    start->digests[DIGEST_SUM] =
        wmem_strdup_printf(payload->pool, "%08x", payload_number_tree_only(payload, hf_image_sum));
}

static void
decode_notice_reply(payload_t *payload)
{
    if (payload_remaining(payload) == 0 || payload_number(payload, hf_notice_result) == 0)
        return;
    payload_fault(payload, FAULT_OTA_FAILED,
                  "The MCU refuses the update: it is for another product, not newer, or empty");
    payload_transfer(payload, TRANSFER_CANCEL)->from_receiver = true;
}

/* A reply without data is as long as a request, which opens with a character where the reply has its result. */
static void
tell_chunk_from_request(payload_t *payload)
{
    if (g_ascii_isalnum(payload_peek(payload, 0, 1)) == payload->message->is_reply)
        payload_doubt(payload);
}

static void
decode_chunk_request(payload_t *payload)
{
    tell_chunk_from_request(payload);
    read_image_name(payload);
    payload_number(payload, hf_ota_offset);
    payload_number(payload, hf_wanted);
}

static void
decode_chunk(payload_t *payload)
{
    tell_chunk_from_request(payload);

    bool has_failed = payload_peek(payload, 0, 1) != 0;
    if (has_failed)
        payload_ota_result(payload, hf_result_zero_ok, "The module cannot give a piece of the update");
    else
        payload_number_tree_only(payload, hf_result_zero_ok);
    if (has_failed && payload_remaining(payload) == 0)
        return;
    read_image_name(payload);

    uint32_t offset = payload_number(payload, hf_ota_offset);
    if (has_failed)
        payload_undecoded(payload);
    else if (payload_remaining(payload) > 0)
        payload_ota_piece(payload, payload_remaining(payload))->position = offset;
}

static void
decode_outcome(payload_t *payload)
{
    bool succeeded = payload_ota_result(payload, hf_result_zero_ok, "The MCU says that the update failed");

    append_version_info(payload, read_image_name(payload));
    payload_transfer(payload, succeeded ? TRANSFER_END : TRANSFER_CANCEL)->from_receiver = true;
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x0b, .name = "Get MCU version", .initiator = SENDER_MODULE,
      .request = EMPTY, .reply = DECODER(decode_version_reply) },
    { .code = 0x0c, .name = "OTA notice", .initiator = SENDER_MODULE,
      .request = DECODER(decode_notice), .reply = DECODER(decode_notice_reply) },
    { .code = 0x0d, .name = "Request OTA data", .reply_name = "OTA data", .initiator = SENDER_MCU, OVER_THE_AIR,
      .request = DECODER(decode_chunk_request), .reply = DECODER(decode_chunk) },
    { .code = 0x0e, .name = "OTA result", .initiator = SENDER_MCU,
      .request = DECODER(decode_outcome), .reply = FIELDS(&hf_result_zero_ok) },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_image_version,
      { "Version of the image", "mculink.tuya_zigbee.ota.version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_image_sum,
      { "Announced byte sum", "mculink.tuya_zigbee.ota.sum", FT_UINT32, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_wanted,
      { "Length", "mculink.tuya_zigbee.ota.length", FT_UINT8, BASE_DEC | BASE_UNIT_STRING, UNS(&units_byte_bytes), 0,
        NULL, HFILL } },
};

const decoder_table_t zigbee_update = { COMMANDS(commands), REGISTERS(fields),
                                        RESULTS({ &hf_notice_result, notice_results }) };
