/* Fairland (iGarden): Tuya Wi-Fi with a channel in the OTA start.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/dialects.h"
#include "payloads/ota.h"

static void
decode_start_with_channel(payload_t *payload)
{
    decode_ota_start(payload);

    transfer_message_t *start = payload_transfer(payload, TRANSFER_START);

    if (payload_remaining(payload) == 0)
        return;
    start->has_channel = true;
    start->channel = (uint8_t)payload_number(payload, hf_ota_channel);
    payload_evidence(payload, EVIDENCE_COMMAND, "the OTA start has a channel byte");
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x0a, .name = "OTA start", .initiator = SENDER_MODULE,
      .request = DECODER(decode_start_with_channel), .reply = DECODER(decode_ota_agree) },
};
// clang-format on

static const decoder_table_t table = { COMMANDS(commands) };

dialect_t dialect_fairland = {
    .name = "fairland",
    .title = "Fairland",
    .base = &dialect_tuya_wifi,
    TABLES(&table),
};
