/* The commands that Tuya Wi-Fi, Tuya Cat.1, Fairland and Quectel have in common.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_common.h"

#include "payloads/clock.h"
#include "payloads/datapoints.h"
#include "payloads/ota.h"
#include "payloads/status.h"

// clang-format off
static const command_t commands[] = {
    { .code = 0x00, .name = "Heartbeat", .initiator = SENDER_MODULE, .role = ROLE_HEARTBEAT,
      .request = EMPTY, .reply = DECODER(decode_heartbeat_reply) },
    { .code = 0x03, .name = "Network state", .initiator = SENDER_MODULE, .role = ROLE_NETWORK,
      .request = DECODER(decode_network_notice), .reply = EMPTY },
    { .code = 0x04, .name = "Reset Wi-Fi", .initiator = SENDER_MCU, .after = ROLE_PRODUCT, .restarts = true,
      .request = EMPTY, .reply = EMPTY },
    { .code = 0x06, .name = "Set datapoints", .initiator = SENDER_MODULE, .role = ROLE_WRITE,
      .request = DECODER(decode_datapoints) },
    { .code = 0x07, .name = "Report datapoints", .initiator = SENDER_MCU, .role = ROLE_REPORT,
      .request = DECODER(decode_datapoints) },
    { .code = 0x08, .name = "Query datapoints", .initiator = SENDER_MODULE, .role = ROLE_QUERY,
      .request = EMPTY },
    { .code = 0x0a, .name = "OTA start", .initiator = SENDER_MODULE,
      .request = DECODER(decode_ota_start), .reply = DECODER(decode_ota_agree) },
    { .code = 0x0b, .name = "OTA data", .initiator = SENDER_MODULE, .reply_ms = OTA_PIECE_REPLY_MS,
      .request = DECODER(decode_ota_data), .reply = EMPTY },
    { .code = 0x0c, .name = "Get UTC time", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_utc_reply) },
    { .code = 0x0e, .name = "Wi-Fi scan test", .initiator = SENDER_MCU, .after = ROLE_PRODUCT,
      .request = EMPTY, .reply = DECODER(decode_scan_reply) },
    { .code = 0x0f, .name = "Get free memory", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_free_memory_either_order) },
    { .code = 0x1c, .name = "Get local time", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_local_time_reply) },
    { .code = 0x22, .name = "Report datapoints and wait", .initiator = SENDER_MCU, .role = ROLE_REPORT,
      .reply_code = 0x23, .reply_name = "Report result", .waits_for_cloud = true, .signature = IN_BOTH,
      .request = DECODER(decode_datapoints), .reply = FIELDS(&hf_result_one_ok) },
    { .code = 0x24, .name = "Get signal strength", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_rssi_reply) },
    { .code = 0x2b, .name = "Get network state", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_network_state) },
    { .code = 0x2d, .name = "Get MAC address", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_mac_reply) },
};
// clang-format on

const decoder_table_t tuya_common = { COMMANDS(commands) };
