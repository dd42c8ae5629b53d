/* Tuya's protocol for Zigbee door locks, in which each side wakes the other. Most of its layouts are inferred.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/dialects.h"
#include "dialects/tuya_zigbee/decoders.h"
#include "payloads/clock.h"
#include "payloads/datapoints.h"
#include "payloads/status.h"

enum {
    MODULE_WAKE_SEQUENCE = 0x55aa,
    UNIX_TIME_LENGTH = 4,
    DYNAMIC_LENGTH = 8,
};

static int hf_action = -1;
static int hf_time_is_valid = -1;
static int hf_password = -1;
static int hf_password_length = -1;
static int hf_administrators = -1;
static int hf_result = -1;
static int hf_password_result = -1;

static const value_string network_states[] = {
    { 0, "no gateway" },         { 1, "gateway" }, { 2, "server" }, { 3, "gateway and server" }, { 4, "no server" },
    { 5, "gateway, no server" }, { 0, NULL },
};
static const value_string actions[] = {
    { 0, "factory reset" }, { 1, "start joining" }, { 2, "reset notice" }, { 0, NULL }
};
static const result_t results[] = {
    { 0x10, "success", true }, { 0x20, "failure", false }, { 0x40, "timeout", false }, { 0x80, "busy", false }, { 0 },
};
static const result_t password_results[] = {
    { 0, "accepted", true }, { 1, "rejected", false }, { 2, "no key", false }, { 3, "wrong length", false }, { 0 },
};

/* A wake frame is answered with itself, so only its sequence number says who began. */
static void
decode_wake(payload_t *payload)
{
    bool module_began = payload->frame->sequence == MODULE_WAKE_SEQUENCE;

    if (module_began != (payload->message->command->initiator == SENDER_MODULE))
        payload_reject(payload, "The module wakes the MCU with sequence number 0x55aa, and the MCU with another");
}

/* Out of step, a password would pass for a length, which an expert item would then quote. */
static bool
dynamic_password_fills(const payload_t *payload)
{
    int ahead = UNIX_TIME_LENGTH + DYNAMIC_LENGTH;

    for (uint32_t left = payload_peek(payload, ahead++, 1); left > 0; left--)
        ahead += 1 + (int)payload_peek(payload, ahead, 1);
    return ahead == payload_remaining(payload);
}

static void
decode_dynamic_password(payload_t *payload)
{
    payload_mark_secret(payload);
    if (!dynamic_password_fills(payload)) {
        payload_fault(payload, FAULT_BAD_LENGTH, "The passwords do not fill the payload");
        payload_undecoded(payload);
        return;
    }
    payload_unix_time(payload, hf_time_utc, false);
    payload_text_tree_only(payload, hf_password, DYNAMIC_LENGTH);
    for (uint32_t left = payload_number_tree_only(payload, hf_administrators); left > 0; left--)
        payload_text_tree_only(payload, hf_password, (int)payload_number_tree_only(payload, hf_password_length));
}

static void
decode_offline_password(payload_t *payload)
{
    payload_unix_time(payload, hf_time_utc, false);
    payload_secret_text(payload, hf_password, MAX(payload_remaining(payload), 1));
}

static void
decode_record(payload_t *payload)
{
    if (payload_number_tree_only(payload, hf_time_is_valid) == 1)
        payload_unix_time(payload, hf_time_utc, false);
    else
        payload_field(payload, hf_time_raw, UNIX_TIME_LENGTH, ENC_NA);
    decode_datapoints(payload);
}

// clang-format off
#define UNCONFIRMED .request = DECODER(payload_undecoded)

static const command_t commands[] = {
    { .code = 0x00, .name = "Wake MCU", .initiator = SENDER_MODULE,
      .request = DECODER(decode_wake), .reply = DECODER(decode_wake) },
    { .code = 0x00, .name = "Wake module", .initiator = SENDER_MCU,
      .request = DECODER(decode_wake), .reply = DECODER(decode_wake) },
    { .code = 0x01, .name = "Query product info", .reply_name = "Product info", .initiator = SENDER_MODULE,
      .role = ROLE_PRODUCT,
      .request = EMPTY, .reply = DECODER(zigbee_product_info) },
    { .code = 0x02, .name = "Get network state", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_network_state) },
    { .code = 0x03, .name = "Configure module", .initiator = SENDER_MCU,
      .request = FIELDS(&hf_action), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x04, .name = "Set datapoints", .initiator = SENDER_MODULE, .role = ROLE_WRITE, .reply_optional = true,
      .request = DECODER(decode_datapoints), .reply = DECODER(zigbee_optional_byte) },
    { .code = 0x05, .name = "Report datapoints", .reply_name = "Report result", .initiator = SENDER_MCU,
      .role = ROLE_REPORT,
      .request = DECODER(decode_datapoints), .reply = FIELDS(&hf_result) },
    { .code = 0x06, .name = "Network state", .initiator = SENDER_MODULE,
      .request = DECODER(decode_network_state), .reply = FIELDS(&hf_result) },
    { .code = 0x07, .name = "Check dynamic password", .initiator = SENDER_MCU,
      .request = DECODER(decode_dynamic_password), .reply = FIELDS(&hf_password_result) },
    { .code = 0x08, .name = "Check offline password", .initiator = SENDER_MCU,
      .request = DECODER(decode_offline_password), .reply = FIELDS_THEN(payload_undecoded, &hf_password_result) },
    { .code = 0x09, .name = "Test", UNCONFIRMED },
    { .code = 0x0a, .name = "OTA command", UNCONFIRMED },
    { .code = 0x0b, .name = "OTA command", UNCONFIRMED },
    { .code = 0x0c, .name = "OTA command", UNCONFIRMED },
    { .code = 0x0d, .name = "OTA command", UNCONFIRMED },
    { .code = 0x23, .name = "Record datapoints", .reply_name = "Record result", .initiator = SENDER_MCU,
      .role = ROLE_REPORT,
      .request = DECODER(decode_record), .reply = FIELDS(&hf_result) },
    { .code = 0x24, .name = "Get time", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(zigbee_time_reply) },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_action, { "Action", "mculink.tuya_zigbee_lock.action", FT_UINT8, BASE_DEC, VALS(actions), 0, NULL, HFILL } },
    { &hf_time_is_valid,
      { "Time is valid", "mculink.tuya_zigbee_lock.time_valid", FT_UINT8, BASE_DEC, VALS(no_yes), 0, NULL, HFILL } },
    { &hf_password,
      { "Password", "mculink.tuya_zigbee_lock.password.text", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_password_length,
      { "Password length", "mculink.tuya_zigbee_lock.password.length", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_administrators,
      { "Administrator passwords", "mculink.tuya_zigbee_lock.password.administrators", FT_UINT8, BASE_DEC, NULL, 0,
        NULL, HFILL } },
};

static const decoder_table_t table = { COMMANDS(commands), REGISTERS(fields),
                                       RESULTS({ &hf_result, results }, { &hf_password_result, password_results }) };

static const syntax_t syntax = { .framing = "tuya_zigbee_lock" };

/* A side that has been woken stays awake no longer than this. */
static const limits_t limits = { .reply_ms = 500 };

dialect_t dialect_tuya_zigbee_lock = {
    .name = "tuya_zigbee_lock",
    .title = "Tuya Zigbee lock",
    TABLES(&table),
    .syntax = &syntax,
    .limits = &limits,
    .network_states = network_states,
};
