/* Cat.1's MCU update, to which later firmware adds a channel, an MD5 and a version.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_cat1/tables.h"
#include "payloads/ota.h"

enum {
    LATER_FORM = 0x01, /* in the frame's version byte */
    NOTICE_FAILED = 1,
    MD5_DIGITS = 32,
    VERSION_LENGTH = 3,
};

static int hf_new_version = -1;
static int hf_notice = -1;

static const value_string notices[] = { { NOTICE_FAILED, "update failed" }, { 0, NULL } };

static void
read_new_version(payload_t *payload)
{
    if (!payload_need(payload, VERSION_LENGTH, "the new version"))
        return;

    const uint8_t *parts = payload_bytes(payload);
    const char *text = wmem_strdup_printf(payload->pool, "%u.%u.%u", parts[0], parts[1], parts[2]);
    payload_rendered(payload, hf_new_version, VERSION_LENGTH, text);
    payload_append_info(payload, "version %s", text);
}

static void
decode_start(payload_t *payload)
{
    decode_ota_start(payload);

    transfer_message_t *start = payload_transfer(payload, TRANSFER_START);

    if (payload->frame->version != LATER_FORM)
        return;
    start->digests[DIGEST_MD5] = payload_text_tree_only(payload, hf_ota_md5, MD5_DIGITS);
    start->has_channel = true;
    start->channel = (uint8_t)payload_number(payload, hf_ota_channel);
    read_new_version(payload);
    payload_evidence(payload, EVIDENCE_COMMAND, "the OTA start has version 01, an MD5 and a channel");
}

static void
decode_data(payload_t *payload)
{
    bool has_channel = payload->frame->version == LATER_FORM;
    uint32_t channel = has_channel ? payload_number(payload, hf_ota_channel) : 0;

    decode_ota_data(payload);

    transfer_message_t *piece = payload_transfer(payload, TRANSFER_NO_STEP);
    piece->has_channel = has_channel;
    piece->channel = (uint8_t)channel;
    if (has_channel)
        payload_evidence(payload, EVIDENCE_COMMAND, "the module sends OTA data with version 01");
}

static void
decode_notice(payload_t *payload)
{
    if (payload_number(payload, hf_notice) != NOTICE_FAILED)
        return;
    payload_outcome(payload, 1, false);
    payload_fault(payload, FAULT_OTA_FAILED, "The module says that the update failed, and gives no reason");
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x0a, .name = "OTA start", .initiator = SENDER_MODULE,
      .request = DECODER(decode_start), .reply = DECODER(decode_ota_agree) },
    { .code = 0x0b, .name = "OTA data", .initiator = SENDER_MODULE, .reply_ms = OTA_PIECE_REPLY_MS,
      .request = DECODER(decode_data), .reply = EMPTY },
    { .code = 0x34, .sub = SUB(0x09), .name = "Update notice", .initiator = SENDER_MODULE, .signature = IN_REQUEST,
      .request = DECODER(decode_notice), .reply = EMPTY },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_new_version,
      { "Announced version", "mculink.tuya_cat1.ota.version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_notice, { "Notice", "mculink.tuya_cat1.ota.notice", FT_UINT8, BASE_DEC, VALS(notices), 0, NULL, HFILL } },
};

const decoder_table_t cat1_update = { COMMANDS(commands), REGISTERS(fields) };
