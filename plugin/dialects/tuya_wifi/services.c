/* Tuya Wi-Fi's services with sub-commands: time and reset notices, records, Bluetooth and datapoint sources.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_wifi/tables.h"
#include "payloads/clock.h"
#include "payloads/datapoints.h"
#include "payloads/json_payload.h"
#include "payloads/status.h"

enum {
    KIND_UTC = 0,
    KIND_LOCAL = 1,
};

enum {
    CLOCK_MODULE = 0,
    CLOCK_LOCAL = 1,
    CLOCK_UTC = 2,
};

static int hf_time_kind = -1;
static int hf_reset_cause = -1;
static int hf_info_selector = -1;
static int hf_record_marker = -1;
static int hf_record_clock = -1;
static int hf_record_result = -1;
static int hf_bluetooth_state = -1;
static int hf_remote_category = -1;
static int hf_remote_command = -1;
static int hf_remote_data = -1;
static int hf_sources_enabled = -1;
static int hf_source = -1;
static int hf_reason = -1;
static int hf_voice_source = -1;

static const value_string time_kinds[] = { { KIND_UTC, "UTC" }, { KIND_LOCAL, "local time" }, { 0, NULL } };
static const value_string info_selectors[] = {
    { 0x01, "access-point name" },
    { 0x02, "country code" },
    { 0xff, "all" },
    { 0, NULL },
};
static const value_string record_clocks[] = {
    { CLOCK_MODULE, "the module's clock" },
    { CLOCK_LOCAL, "local time" },
    { CLOCK_UTC, "UTC" },
    { 0, NULL },
};
static const result_t record_results[] = { { 0, "probably success", true },
                                           { RESULT_OTHERS, "probably failure", false },
                                           { 0 } };
static const value_string bluetooth_states[] = {
    { 0, "unbound" }, { 1, "unbound and connected" }, { 2, "bound" }, { 3, "bound and connected" }, { 4, "unknown" },
    { 0, NULL },
};
static const value_string sources[] = {
    { 0, "unknown source" },   { 1, "LAN" },       { 2, "WAN" },       { 3, "local timer" },      { 4, "WAN scene" },
    { 5, "reliable channel" }, { 6, "Bluetooth" }, { 7, "LAN scene" }, { 0xf0, "offline voice" }, { 0, NULL },
};
static const value_string voice_sources[] = {
    { 0, "unknown source" }, { 1, "LAN" },       { 2, "WAN" },           { 3, "local timer" }, { 4, "local scene" },
    { 5, "LAN scene" },      { 6, "Bluetooth" }, { 7, "offline voice" }, { 0, NULL },
};
static const value_string reasons[] = { { 0, "spontaneous" }, { 1, "queried" }, { 2, "commanded" }, { 0, NULL } };

static void
decode_time_notice(payload_t *payload)
{
    bool is_utc = payload_number_tree_only(payload, hf_time_kind) == KIND_UTC;

    payload_date(payload, (date_form_t){ .hf = is_utc ? hf_time_utc : hf_time_local, .base_year = 2000 });
    payload_weekday(payload);
}

static void
decode_info_request(payload_t *payload)
{
    do {
        if (!try_val_to_str(payload_number(payload, hf_info_selector), info_selectors))
            payload_doubt(payload);
    } while (payload_remaining(payload) > 0);
}

static void
decode_info_reply(payload_t *payload)
{
    if (payload_number(payload, hf_result_zero_ok) == 0 || payload_remaining(payload) > 0)
        payload_json(payload, NULL);
}

static void
decode_record(payload_t *payload)
{
    payload_number_tree_only(payload, hf_record_marker);

    uint32_t clock = payload_number_tree_only(payload, hf_record_clock);
    payload_date(payload, (date_form_t){ .hf = clock == CLOCK_UTC ? hf_time_utc : hf_time_local,
                                         .base_year = 2000,
                                         .is_unset = clock != CLOCK_UTC && clock != CLOCK_LOCAL });
    decode_datapoints(payload);
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x34, .sub = SUB(0x01), .name = "Enable time notice", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = FIELDS(&hf_time_kind), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x34, .sub = SUB(0x02), .name = "Time notice", .initiator = SENDER_MODULE, .signature = IN_BOTH,
      .request = DECODER(decode_time_notice), .reply = EMPTY },
    { .code = 0x34, .sub = SUB(0x03), .name = "Request weather", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x34, .sub = SUB(0x04), .name = "Enable reset notice", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x34, .sub = SUB(0x05), .name = "Reset notice", .initiator = SENDER_MODULE, .signature = IN_BOTH,
      .request = FIELDS(&hf_reset_cause), .reply = EMPTY },
    { .code = 0x34, .sub = SUB(0x07), .name = "Get module info", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = DECODER(decode_info_request), .reply = DECODER(decode_info_reply) },
    { .code = 0x34, .sub = SUB(0x0b), .name = "Record datapoints", .initiator = SENDER_MCU, .role = ROLE_REPORT,
      .waits_for_cloud = true, .may_overlap = true, .signature = IN_BOTH,
      .request = DECODER(decode_record), .reply = FIELDS(&hf_record_result) },
    { .code = 0x35, .sub = SUB(0x01), .name = "Bluetooth scan test", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_scan_reply) },
    { .code = 0x35, .sub = SUB(0x04), .name = "Bluetooth state", .initiator = SENDER_MODULE,
      .request = FIELDS(&hf_bluetooth_state), .reply = EMPTY },
    { .code = 0x35, .sub = SUB(0x05), .name = "Get Bluetooth state", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = FIELDS(&hf_bluetooth_state) },
    { .code = 0x35, .sub = SUB(0x06), .name = "Remote-control event", .initiator = SENDER_MODULE,
      .request = FIELDS(&hf_remote_category, &hf_remote_command, &hf_remote_data), .reply = EMPTY },
    { .code = 0x36, .sub = SUB(0x01), .name = "Enable datapoint sources", .initiator = SENDER_MCU,
      .request = FIELDS(&hf_sources_enabled), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x36, .sub = SUB(0x02), .name = "Set datapoints with source", .initiator = SENDER_MODULE,
      .role = ROLE_WRITE,
      .request = FIELDS_THEN(decode_datapoints, &hf_source) },
    { .code = 0x36, .sub = SUB(0x03), .name = "Report datapoints with source", .initiator = SENDER_MCU,
      .role = ROLE_REPORT,
      .request = FIELDS_THEN(decode_datapoints, &hf_reason, &hf_source) },

    /* Offline-voice modules number these one lower. The sender and the length tell the two numberings apart. */
    { .code = 0x36, .sub = SUB(0x00), .name = "Enable datapoint sources", .initiator = SENDER_MCU,
      .request = FIELDS(&hf_sources_enabled), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x36, .sub = SUB(0x01), .name = "Set datapoints with source", .initiator = SENDER_MODULE,
      .role = ROLE_WRITE,
      .request = FIELDS_THEN(decode_datapoints, &hf_voice_source) },
    { .code = 0x36, .sub = SUB(0x02), .name = "Report datapoints with source", .initiator = SENDER_MCU,
      .role = ROLE_REPORT,
      .request = FIELDS_THEN(decode_datapoints, &hf_reason, &hf_voice_source) },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_time_kind,
      { "Kind of time", "mculink.tuya_wifi.time_kind", FT_UINT8, BASE_DEC, VALS(time_kinds), 0, NULL, HFILL } },
    { &hf_reset_cause,
      { "Cause", "mculink.tuya_wifi.reset_cause", FT_UINT8, BASE_DEC, VALS(reset_causes), 0, NULL, HFILL } },
    { &hf_info_selector,
      { "Item", "mculink.tuya_wifi.info_item", FT_UINT8, BASE_HEX, VALS(info_selectors), 0, NULL, HFILL } },
    { &hf_record_marker,
      { "Marker", "mculink.tuya_wifi.record.marker", FT_UINT8, BASE_HEX, NULL, 0,
        "01 in all known traffic; its meaning is not documented", HFILL } },
    { &hf_record_clock,
      { "Clock", "mculink.tuya_wifi.record.clock", FT_UINT8, BASE_DEC, VALS(record_clocks), 0, NULL, HFILL } },
    { &hf_bluetooth_state,
      { "Bluetooth state", "mculink.tuya_wifi.bluetooth_state", FT_UINT8, BASE_DEC, VALS(bluetooth_states), 0, NULL,
        HFILL } },
    { &hf_remote_category,
      { "Category", "mculink.tuya_wifi.remote.category", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_remote_command, { "Command", "mculink.tuya_wifi.remote.command", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_remote_data, { "Data", "mculink.tuya_wifi.remote.data", FT_UINT32, BASE_DEC_HEX, NULL, 0, NULL, HFILL } },
    { &hf_sources_enabled,
      { "Datapoint sources", "mculink.tuya_wifi.sources_enabled", FT_UINT8, BASE_DEC, VALS(off_on), 0, NULL, HFILL } },
    { &hf_source,
      { "Source", "mculink.tuya_wifi.source", FT_UINT8, BASE_DEC, VALS(sources), 0, "Where the command came from",
        HFILL } },
    { &hf_reason, { "Reason", "mculink.tuya_wifi.report_reason", FT_UINT8, BASE_DEC, VALS(reasons), 0, NULL, HFILL } },
    { &hf_voice_source,
      { "Source", "mculink.tuya_wifi.voice.source", FT_UINT8, BASE_DEC, VALS(voice_sources), 0,
        "Where the command came from, as offline-voice modules number it", HFILL } },
};

const decoder_table_t tuya_wifi_services = { COMMANDS(commands), REGISTERS(fields),
                                             RESULTS({ &hf_record_result, record_results }) };
