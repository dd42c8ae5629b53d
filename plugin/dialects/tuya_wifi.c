/* Tuya's standard Wi-Fi protocol, the default for 55 AA traffic.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_wifi.h"

#include "dialects/dialects.h"
#include "payloads/features.h"
#include "payloads/status.h"
#include "payloads/weather.h"

static int hf_pairing_mode = -1;

const value_string tuya_wifi_network_states[] = {
    { 0, "EZ (SmartConfig) pairing" },    { 1, "access-point pairing" },
    { 2, "configured, no router" },       { 3, "connected to the router" },
    { 4, "connected to the cloud" },      { 5, "low-power mode" },
    { 6, "EZ and access-point pairing" }, { 0, NULL },
};
static const value_string pairing_modes[] = {
    { 0, "EZ (SmartConfig) pairing" },
    { 1, "access-point pairing" },
    { 0, NULL },
};

// clang-format off
static const command_t commands[] = {
    { .code = 0x01, .name = "Query product info", .reply_name = "Product info", .initiator = SENDER_MODULE,
      .role = ROLE_PRODUCT,
      .request = EMPTY, .reply = DECODER(decode_wifi_product_info) },
    { .code = 0x02, .name = "Query working mode", .reply_name = "Working mode", .initiator = SENDER_MODULE,
      .role = ROLE_WORK_MODE, .after = ROLE_PRODUCT,
      .request = EMPTY, .reply = DECODER(decode_work_mode_reply) },
    { .code = 0x05, .name = "Reset into pairing mode", .initiator = SENDER_MCU, .after = ROLE_PRODUCT,
      .request = FIELDS(&hf_pairing_mode), .reply = EMPTY },
    { .code = 0x20, .name = "Enable weather", .initiator = SENDER_MCU, .telltale = IN_BOTH,
      .request = DECODER(decode_weather_request), .reply = DECODER(decode_weather_request_reply) },
    { .code = 0x21, .name = "Weather data", .initiator = SENDER_MODULE, .telltale = IN_BOTH,
      .request = DECODER(decode_weather_data), .reply = EMPTY },
    { .code = 0x25, .name = "Stop heartbeats", .initiator = SENDER_MCU, .role = ROLE_HEARTBEAT_OFF,
      .after = ROLE_PRODUCT,
      .request = EMPTY, .reply = EMPTY },
    { .code = 0x37, .sub = SUB(0x00), .name = "Announce features", .initiator = SENDER_MCU,
      .after = ROLE_PRODUCT, .before = ROLE_WORK_MODE,
      .request = DECODER(decode_feature_notice), .reply = DECODER(decode_feature_notice_reply) },
};
// clang-format on

/* The figures are those of Fairland's specification, which describes this same wire format. */
const limits_t tuya_wifi_limits = { .heartbeat_ms = 15000, .offline_ms = 3000, .new_version_ms = 60000 };

static void
register_fields(int proto)
{
    static hf_register_info hf[] = {
        { &hf_pairing_mode,
          { "Pairing mode", "mculink.tuya_wifi.pairing_mode", FT_UINT8, BASE_DEC, VALS(pairing_modes), 0, NULL,
            HFILL } },
    };

    proto_register_field_array(proto, hf, array_length(hf));
}

dialect_t dialect_tuya_wifi = {
    .name = "tuya_wifi",
    .title = "Tuya Wi-Fi",
    .parent = &tuya_common,
    COMMANDS(commands),
    .limits = &tuya_wifi_limits,
    .network_states = tuya_wifi_network_states,
    .register_fields = register_fields,
    .version_hints_sender = true,
};
