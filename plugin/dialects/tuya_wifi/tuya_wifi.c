/* Tuya's standard Wi-Fi protocol, the default for 55 AA traffic.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "dialects/dialects.h"
#include "dialects/tuya_common.h"
#include "dialects/tuya_wifi/tables.h"
#include "payloads/features.h"
#include "payloads/json_payload.h"
#include "payloads/ota.h"
#include "payloads/product.h"
#include "payloads/status.h"
#include "payloads/weather.h"

enum {
    LAST_BLE_STATE = 2 /* up to here, a BLE module sends the same bytes */
};

static int hf_pairing_mode = -1;
static int hf_ssid = -1;
static int hf_password = -1;
static int hf_token = -1;
static int hf_pairing_result = -1;

static const value_string network_states[] = {
    { 0, "EZ (SmartConfig) pairing" },    { 1, "access-point pairing" },
    { 2, "configured, no router" },       { 3, "connected to the router" },
    { 4, "connected to the cloud" },      { 5, "low-power mode" },
    { 6, "EZ and access-point pairing" }, { 0, NULL },
};
static const result_t pairing_results[] = {
    { 0, "accepted", true },
    { 1, "not in pairing mode", false },
    { 2, "invalid JSON", false },
    { 3, "other error", false },
    { 0 },
};

static void
decode_state_notice(payload_t *payload)
{
    if (payload_peek(payload, 0, 1) > LAST_BLE_STATE)
        payload_evidence(payload, EVIDENCE_FAMILY, "command 03 gives a network state above 2");
    decode_network_notice(payload);
}

/* Cat.1 has a radio mode here, and a reply of the same length. */
static void
decode_pairing_mode(payload_t *payload)
{
    uint32_t mode = payload_number(payload, hf_pairing_mode);

    if (!try_val_to_str(mode, tuya_wifi_pairing_modes) || payload_has_module_version(payload))
        payload_doubt(payload);
}

static void
decode_serial_pairing(payload_t *payload)
{
    static const json_key_t keys[] = {
        { .name = "s", .hf = &hf_ssid, .in_info = true },
        { .name = "p", .hf = &hf_password },
        { .name = "t", .hf = &hf_token },
        { 0 },
    };

    payload_json(payload, keys);
    payload_mark_secret(payload);
}

static void
decode_router_test(payload_t *payload)
{
    static const json_key_t keys[] = {
        { .name = "ssid", .hf = &hf_ssid, .in_info = true },
        { .name = "password", .hf = &hf_password },
        { 0 },
    };

    payload_json(payload, keys);
    payload_mark_secret(payload);
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x01, .name = "Query product info", .reply_name = "Product info", .initiator = SENDER_MODULE,
      .role = ROLE_PRODUCT,
      .request = EMPTY, .reply = DECODER(decode_wifi_product_info) },
    { .code = 0x02, .name = "Query working mode", .reply_name = "Working mode", .initiator = SENDER_MODULE,
      .role = ROLE_WORK_MODE, .after = ROLE_PRODUCT,
      .request = EMPTY, .reply = DECODER(decode_work_mode_reply) },
    { .code = 0x03, .name = "Network state", .initiator = SENDER_MODULE, .role = ROLE_NETWORK,
      .request = DECODER(decode_state_notice), .reply = EMPTY },
    { .code = 0x05, .name = "Reset into pairing mode", .initiator = SENDER_MCU, .after = ROLE_PRODUCT, .restarts = true,
      .request = DECODER(decode_pairing_mode), .reply = EMPTY },
    { .code = 0x20, .name = "Enable weather", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = DECODER(decode_weather_request), .reply = DECODER(decode_weather_request_reply) },
    { .code = 0x21, .name = "Weather data", .initiator = SENDER_MODULE, .signature = IN_BOTH,
      .request = DECODER(decode_weather_data), .reply = EMPTY },
    { .code = 0x25, .name = "Stop heartbeats", .initiator = SENDER_MCU, .role = ROLE_HEARTBEAT_OFF,
      .after = ROLE_PRODUCT,
      .request = EMPTY, .reply = EMPTY },
    { .code = 0x2a, .name = "Pair over serial", .initiator = SENDER_MCU,
      .request = DECODER(decode_serial_pairing), .reply = FIELDS(&hf_pairing_result) },
    { .code = 0x2c, .name = "Router connection test", .initiator = SENDER_MCU,
      .request = DECODER(decode_router_test), .reply = FIELDS(&hf_result_one_ok) },
    { .code = 0x31, .name = "File download start", .initiator = SENDER_MODULE, .carries_file = true,
      .request = DECODER(decode_ota_start), .reply = DECODER(decode_ota_agree) },
    { .code = 0x32, .name = "File download data", .initiator = SENDER_MODULE, .carries_file = true,
      .reply_ms = OTA_PIECE_REPLY_MS,
      .request = DECODER(decode_ota_data), .reply = EMPTY },
    { .code = 0x37, .sub = SUB(0x00), .name = "Announce features", .initiator = SENDER_MCU,
      .after = ROLE_PRODUCT, .before = ROLE_WORK_MODE,
      .request = DECODER(decode_feature_notice), .reply = DECODER(decode_feature_notice_reply) },
    { .code = 0x3a, .name = "Request update", .initiator = SENDER_MCU, .reply_optional = true,
      .request = DECODER(payload_undecoded), .reply = DECODER(payload_undecoded) },
    { .code = 0x3b, .name = "Get update state", .initiator = SENDER_MCU, .reply_optional = true,
      .request = DECODER(payload_undecoded), .reply = DECODER(payload_undecoded) },
};
// clang-format on

/* The figures are those of Fairland's specification, which describes this same wire format. */
static const limits_t limits = { .heartbeat_ms = 15000, .offline_ms = 3000, .new_version_ms = 60000 };

static hf_register_info fields[] = {
    { &hf_pairing_mode,
      { "Pairing mode", "mculink.tuya_wifi.pairing_mode", FT_UINT8, BASE_DEC, VALS(tuya_wifi_pairing_modes), 0, NULL,
        HFILL } },
    { &hf_ssid, { "SSID", "mculink.tuya_wifi.ssid", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_password, { "Wi-Fi password", "mculink.tuya_wifi.password", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_token, { "Pairing token", "mculink.tuya_wifi.token", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
};

static const decoder_table_t table = { COMMANDS(commands), REGISTERS(fields),
                                       RESULTS({ &hf_pairing_result, pairing_results }) };

dialect_t dialect_tuya_wifi = {
    .name = "tuya_wifi",
    .title = "Tuya Wi-Fi",
    .lookalike = &dialect_tuya_cat1,
    TABLES(&table, &tuya_wifi_services, &tuya_wifi_appliances, &tuya_wifi_files, &tuya_common),
    .syntax = &tuya_syntax,
    .limits = &limits,
    .network_states = network_states,
};
