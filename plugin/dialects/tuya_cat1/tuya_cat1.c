/* Tuya's LTE Cat.1 protocol 1.0.11: the dialect, its start-up and its reports.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_cat1/tables.h"

#include "dialects/dialects.h"
#include "dialects/tuya_cat1/places.h"
#include "dialects/tuya_common.h"
#include "payloads/clock.h"
#include "payloads/datapoints.h"
#include "payloads/weather.h"

enum {
    CLOCK_NONE,
    CLOCK_LOCAL,
    CLOCK_UTC,
};

static int hf_qr_link = -1;
static int hf_clock = -1;
static int hf_unsupported_command = -1;
static int hf_unsupported_subcommand = -1;
static int hf_module_version = -1;
static int hf_reset_cause = -1;

static const value_string network_states[] = {
    { 0, "no SIM card" },
    { 1, "searching for a network" },
    { 2, "registered, no data connection" },
    { 3, "connected, with an IP address" },
    { 4, "connected to the cloud" },
    { 5, "registration denied" },
    { 0, NULL },
};
static const value_string clocks[] = {
    { CLOCK_NONE, "no time" },
    { CLOCK_LOCAL, "local time" },
    { CLOCK_UTC, "UTC" },
    { 0, NULL },
};

/* Wi-Fi has a third pin here, for a Bluetooth LED. */
static void
decode_working_mode(payload_t *payload)
{
    if (payload_remaining(payload) > 2)
        payload_doubt(payload);
    decode_work_mode_reply(payload);
}

static void
decode_timed_report(payload_t *payload)
{
    uint32_t clock = payload_number_tree_only(payload, hf_clock);

    payload_date(payload, (date_form_t){ .hf = clock == CLOCK_UTC ? hf_time_utc : hf_time_local,
                                         .base_year = 2000,
                                         .is_unset = clock != CLOCK_LOCAL && clock != CLOCK_UTC });
    decode_datapoints(payload);
}

static void
decode_unsupported(payload_t *payload)
{
    uint8_t command = (uint8_t)payload_number_tree_only(payload, hf_unsupported_command);
    uint8_t subcommand = (uint8_t)payload_number_tree_only(payload, hf_unsupported_subcommand);

    if (payload->stopped)
        return;
    if (payload->decoded) {
        payload->decoded->rejected_command = command;
        payload->decoded->rejected_subcommand = subcommand;
    }
    payload_outcome(payload, 2, false);
    payload_append_info(payload, "%02x/%02x", command, subcommand);
    payload_text(payload, hf_module_version, payload_remaining(payload));
}

static void
decode_version_reply(payload_t *payload)
{
    if (cat1_reading_follows(payload))
        payload_text(payload, hf_module_version, payload_remaining(payload));
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x02, .name = "Query working mode", .reply_name = "Working mode", .initiator = SENDER_MODULE,
      .role = ROLE_WORK_MODE, .after = ROLE_PRODUCT,
      .request = EMPTY, .reply = DECODER(decode_working_mode) },
    { .code = 0x04, .name = "Reset connection", .initiator = SENDER_MCU, .restarts = true,
      .request = EMPTY, .reply = EMPTY },
    /* The MCU acknowledges only if its product info has "dp_ack":1. */
    { .code = 0x06, .name = "Set datapoints", .initiator = SENDER_MODULE, .role = ROLE_WRITE, .reply_optional = true,
      .request = DECODER(decode_datapoints), .reply = FIELDS(&hf_result_one_ok) },
    { .code = 0x20, .name = "Enable weather", .initiator = SENDER_MCU,
      .request = DECODER(decode_weather_request), .reply = DECODER(decode_weather_request_reply) },
    { .code = 0x21, .name = "Weather data", .initiator = SENDER_MODULE,
      .request = DECODER(decode_weather_data), .reply = EMPTY },
    { .code = 0x25, .name = "Stop heartbeats", .initiator = SENDER_MCU, .role = ROLE_HEARTBEAT_OFF,
      .after = ROLE_PRODUCT,
      .request = EMPTY, .reply = EMPTY },
    { .code = 0x26, .name = "Report datapoints with time", .initiator = SENDER_MCU, .role = ROLE_REPORT,
      .signature = IN_BOTH, .waits_for_cloud = true, .may_overlap = true,
      .request = DECODER(decode_timed_report), .reply = FIELDS(&hf_result_one_ok) },
    /* This SDK takes 1 for success, and Wi-Fi's takes 0. */
    { .code = 0x34, .sub = SUB(0x04), .name = "Enable reset notice", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = FIELDS(&hf_result_unconfirmed) },
    { .code = 0x34, .sub = SUB(0x05), .name = "Reset notice", .initiator = SENDER_MODULE,
      .request = FIELDS(&hf_reset_cause), .reply = EMPTY },
    { LATER_71(0x41), .name = "Get module version", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_version_reply) },
    { .code = 0x72, .sub = SUB(0x93), .name = "QR code link", .initiator = SENDER_MODULE, .signature = IN_BOTH,
      .request = FIELDS(&hf_qr_link) },
    { .code = 0xd0, .name = "Bluetooth service",
      .request = DECODER(payload_undecoded) },
    { .code = 0xff, .name = "Unsupported command", .initiator = SENDER_MODULE, .role = ROLE_REJECT,
      .signature = IN_REQUEST,
      .request = DECODER(decode_unsupported) },
};
// clang-format on

static const limits_t limits = {
    .heartbeat_ms = 15000,
    .offline_ms = 90000,
    .any_frame_answers = true,
    .new_version_ms = 60000,
};

static hf_register_info fields[] = {
    { &hf_qr_link,
      { "Link", "mculink.tuya_cat1.qr.link", FT_STRING, BASE_NONE, NULL, 0,
        "For the QR code that binds the device to an account", HFILL } },
    { &hf_clock, { "Kind of time", "mculink.tuya_cat1.time_kind", FT_UINT8, BASE_DEC, VALS(clocks), 0, NULL, HFILL } },
    { &hf_unsupported_command,
      { "Unsupported command", "mculink.tuya_cat1.unsupported.cmd", FT_UINT8, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_unsupported_subcommand,
      { "Unsupported sub-command", "mculink.tuya_cat1.unsupported.subcmd", FT_UINT8, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_module_version,
      { "Module version", "mculink.tuya_cat1.module_version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_reset_cause,
      { "Cause", "mculink.tuya_cat1.reset_cause", FT_UINT8, BASE_DEC, VALS(reset_causes), 0, NULL, HFILL } },
};

static const decoder_table_t table = { COMMANDS(commands), REGISTERS(fields) };

dialect_t dialect_tuya_cat1 = {
    .name = "tuya_cat1",
    .title = "Tuya Cat.1",
    TABLES(&table, &cat1_product, &cat1_pins, &cat1_modem, &cat1_position, &cat1_phone, &cat1_audio, &cat1_lock,
           &cat1_update, &cat1_fields_table, &cat1_places_table, &tuya_common),
    .syntax = &tuya_syntax,
    .limits = &limits,
    .network_states = network_states,
    .state_size = sizeof(cat1_state_t),
};
