/* Tuya's Zigbee protocol, whose header has a sequence number.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/dialects.h"
#include "dialects/tuya_zigbee/decoders.h"
#include "payloads/clock.h"
#include "payloads/datapoints.h"
#include "payloads/product.h"
#include "payloads/status.h"
#include "payloads/values.h"

static int hf_action = -1;
static int hf_report_result = -1;
static int hf_device_type = -1;
static int hf_heartbeat = -1;
static int hf_join_time = -1;
static int hf_rejoin_period = -1;
static int hf_poll_period = -1;
static int hf_fast_poll_period = -1;
static int hf_poll_failures = -1;
static int hf_app_rejoin = -1;
static int hf_rejoin_tries = -1;
static int hf_transmit_power = -1;
static int hf_query_id = -1;
static int hf_has_updates = -1;
static int hf_channel = -1;
static int hf_heard_back = -1;
static int hf_key_count = -1;
static int hf_key = -1;
static int hf_gateway_state = -1;
static int hf_wake_wait = -1;

static const value_string network_states[] = {
    { 0, "not joined" }, { 1, "joined" }, { 2, "network error" }, { 3, "joining" }, { 0, NULL },
};
static const value_string actions[] = { { 0, "reset" }, { 1, "start joining" }, { 0, NULL } };
static const result_t report_results[] = {
    { 0x00, "failure", false },
    { 0x01, "success", true },
    { 0x10, "success", true },
    { 0x20, "failure", false },
    { 0x40, "timeout", false },
    { 0x80, "busy", false },
    { 0 },
};
static const value_string device_types[] = {
    { 1, "mains-powered" },
    { 2, "low-power" },
    { 3, "scene switch" },
    { 0, NULL },
};
static const value_string gateway_states[] = { { 0, "offline" }, { 1, "online" }, { 2, "timeout" }, { 0, NULL } };
static const value_string default_word[] = { { 0xfffe, "default" }, { 0, NULL } };
static const value_string default_byte[] = { { 0xfe, "default" }, { 0, NULL } };

/* One byte may follow the closing brace. It is often 00, and then no stray NUL. */
void
zigbee_product_info(payload_t *payload)
{
    static const json_key_t keys[] = { PRODUCT_ID_KEY, PRODUCT_VERSION_KEY, { 0 } };
    int length = payload_remaining(payload);
    bool has_flag =
        length > 2 && payload_peek(payload, length - 2, 1) == '}' && payload_peek(payload, length - 1, 1) != '}';

    payload->end -= has_flag;
    payload_product_info(payload, keys);
    payload->end += has_flag;
    if (has_flag)
        payload_number_tree_only(payload, hf_has_updates);
}

/* For a byte that the receiver does not read, and that may be missing. */
void
zigbee_optional_byte(payload_t *payload)
{
    if (payload_remaining(payload) > 0)
        payload_number_tree_only(payload, hf_result_unconfirmed);
}

/* Some MCUs acknowledge a write by sending it back, which is no report. */
static void
decode_write_reply(payload_t *payload)
{
    if (!datapoints_fill(payload, (dp_syntax_t){ .id_width = 1 })) {
        zigbee_optional_byte(payload);
        return;
    }
    payload_undecoded(payload);
    payload_doubt(payload);
}

static void
decode_rf_test_reply(payload_t *payload)
{
    payload_number(payload, hf_result_one_ok);
    payload_number_within(payload, hf_heard_back, 0, 100);
}

/* An empty 28 is more often the query itself. */
static void
decode_query_acknowledgement(payload_t *payload)
{
    zigbee_optional_byte(payload);
    payload_doubt(payload);
}

static void
decode_optional_result(payload_t *payload)
{
    if (payload_remaining(payload) > 0)
        payload_number(payload, hf_result_zero_ok);
}

void
zigbee_time_reply(payload_t *payload)
{
    payload_unix_time(payload, hf_time_utc, false);
    payload_unix_time(payload, hf_time_local, false);
}

/* Only those that differ from the default go in the summary. */
static void
decode_network_parameters(payload_t *payload)
{
    static int *const parameters[] = {
        &hf_heartbeat,     &hf_join_time,  &hf_rejoin_period, &hf_poll_period,    &hf_fast_poll_period,
        &hf_poll_failures, &hf_app_rejoin, &hf_rejoin_tries,  &hf_transmit_power,
    };

    for (size_t i = 0; i < array_length(parameters); i++) {
        const header_field_info *field = proto_registrar_get_nth(*parameters[i]);

        if (try_val_to_str(payload_peek(payload, 0, field->type == FT_UINT16 ? 2 : 1), field->strings))
            payload_number_tree_only(payload, field->id);
        else
            payload_number(payload, field->id);
    }
}

static void
decode_probable_datapoints(payload_t *payload)
{
    if (datapoints_fill(payload, (dp_syntax_t){ .id_width = 1 }))
        decode_datapoints(payload);
    else
        payload_undecoded(payload);
}

static void
decode_query(payload_t *payload)
{
    while (payload_remaining(payload) > 0)
        payload_number(payload, hf_query_id);
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x00, .name = "Factory-reset notice", .initiator = SENDER_MODULE,
      .request = DECODER(zigbee_optional_byte), .reply = DECODER(zigbee_optional_byte) },
    { .code = 0x01, .name = "Query product info", .reply_name = "Product info", .initiator = SENDER_MODULE,
      .role = ROLE_PRODUCT,
      .request = EMPTY, .reply = DECODER(zigbee_product_info) },
    { .code = 0x02, .name = "Network state", .initiator = SENDER_MODULE, .role = ROLE_NETWORK,
      .request = DECODER(decode_network_state), .reply = EMPTY },
    { .code = 0x03, .name = "Configure module", .initiator = SENDER_MCU, .restarts = true,
      .request = FIELDS(&hf_action), .reply = DECODER(decode_optional_result) },
    { .code = 0x04, .name = "Set datapoints", .initiator = SENDER_MODULE, .role = ROLE_WRITE, .reply_optional = true,
      .request = DECODER(decode_datapoints), .reply = DECODER(decode_write_reply) },
    { .code = 0x05, .name = "Confirm datapoints", .reply_name = "Report result", .initiator = SENDER_MCU,
      .role = ROLE_REPORT, OVER_THE_AIR,
      .request = DECODER(decode_datapoints), .reply = FIELDS(&hf_report_result) },
    { .code = 0x06, .name = "Report datapoints", .reply_name = "Report result", .initiator = SENDER_MCU,
      .role = ROLE_REPORT, OVER_THE_AIR,
      .request = DECODER(decode_datapoints), .reply = FIELDS(&hf_report_result) },
    /* A module that has joined a network does not answer. */
    { .code = 0x08, .name = "RF test", .initiator = SENDER_MCU, .reply_optional = true,
      .request = FIELDS(&hf_channel), .reply = DECODER(decode_rf_test_reply) },
    { .code = 0x09, .name = "Query scene keys", .initiator = SENDER_MODULE, .reply_optional = true,
      .request = EMPTY, .reply = FIELDS(&hf_key_count) },
    { .code = 0x0a, .name = "Trigger scene", .initiator = SENDER_MCU, OVER_THE_AIR,
      .request = FIELDS(&hf_key), .reply = FIELDS(&hf_result_one_ok) },
    { .code = 0x20, .name = "Get network state", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_network_state) },
    { .code = 0x24, .name = "Get time", .initiator = SENDER_MCU, OVER_THE_AIR,
      .request = EMPTY, .reply = DECODER(zigbee_time_reply) },
    { .code = 0x25, .name = "Query device type", .initiator = SENDER_MODULE, .reply_optional = true,
      .request = EMPTY, .reply = FIELDS(&hf_device_type) },
    { .code = 0x25, .name = "Get gateway state", .initiator = SENDER_MCU, .reply_optional = true,
      .request = EMPTY, .reply = FIELDS(&hf_gateway_state) },
    { .code = 0x26, .name = "Set network parameters", .initiator = SENDER_MCU, .reply_optional = true,
      .request = DECODER(decode_network_parameters), .reply = FIELDS(&hf_result_one_ok) },
    { .code = 0x27, .name = "Broadcast", .initiator = SENDER_MCU, .reply_optional = true,
      .request = DECODER(decode_probable_datapoints), .reply = DECODER(payload_undecoded) },
    { .code = 0x28, .name = "Query datapoints", .initiator = SENDER_MODULE, .role = ROLE_QUERY,
      .request = DECODER(decode_query) },
    /* Some MCUs send this before the reports, which remain the answer. */
    { .code = 0x28, .name = "Query acknowledgement", .initiator = SENDER_MCU,
      .request = DECODER(decode_query_acknowledgement) },
    { .code = 0x29, .name = "Test beacon heard", .initiator = SENDER_MODULE, .reply_optional = true,
      .request = DECODER(zigbee_optional_byte), .reply = DECODER(zigbee_optional_byte) },
    { .code = 0x2a, .name = "Set datapoints of a group", .initiator = SENDER_MODULE, .role = ROLE_WRITE,
      .reply_optional = true,
      .request = DECODER(decode_probable_datapoints), .reply = DECODER(zigbee_optional_byte) },
    { .code = 0x2b, .name = "Set wait after waking the MCU", .initiator = SENDER_MCU, .reply_optional = true,
      .request = FIELDS(&hf_wake_wait), .reply = FIELDS(&hf_result_one_ok) },
    { .code = 0x2c, .name = "Report datapoints without automation", .reply_name = "Report result",
      .initiator = SENDER_MCU, .role = ROLE_REPORT, .reply_optional = true,
      .request = DECODER(decode_datapoints), .reply = FIELDS(&hf_report_result) },
};
// clang-format on

static const limits_t limits = { 0 };

static hf_register_info fields[] = {
    { &hf_action, { "Action", "mculink.tuya_zigbee.action", FT_UINT8, BASE_DEC, VALS(actions), 0, NULL, HFILL } },
    { &hf_device_type,
      { "Device type", "mculink.tuya_zigbee.device_type", FT_UINT8, BASE_DEC, VALS(device_types), 0, NULL, HFILL } },
    { &hf_heartbeat,
      { "Heartbeat period", "mculink.tuya_zigbee.heartbeat_period", FT_UINT16, BASE_DEC | BASE_SPECIAL_VALS,
        VALS(default_word), 0, NULL, HFILL } },
    { &hf_join_time,
      { "Join time", "mculink.tuya_zigbee.join_time", FT_UINT16, BASE_DEC | BASE_SPECIAL_VALS, VALS(default_word), 0,
        NULL, HFILL } },
    { &hf_rejoin_period,
      { "Rejoin period", "mculink.tuya_zigbee.rejoin_period", FT_UINT16, BASE_DEC | BASE_SPECIAL_VALS,
        VALS(default_word), 0, NULL, HFILL } },
    { &hf_poll_period,
      { "Poll period", "mculink.tuya_zigbee.poll_period", FT_UINT16, BASE_DEC | BASE_SPECIAL_VALS, VALS(default_word),
        0, NULL, HFILL } },
    { &hf_fast_poll_period,
      { "Fast-poll period", "mculink.tuya_zigbee.fast_poll_period", FT_UINT16, BASE_DEC | BASE_SPECIAL_VALS,
        VALS(default_word), 0, NULL, HFILL } },
    { &hf_poll_failures,
      { "Poll failures", "mculink.tuya_zigbee.poll_failures", FT_UINT8, BASE_DEC | BASE_SPECIAL_VALS,
        VALS(default_byte), 0, NULL, HFILL } },
    { &hf_app_rejoin,
      { "App-triggered rejoin", "mculink.tuya_zigbee.app_rejoin", FT_UINT8, BASE_DEC | BASE_SPECIAL_VALS,
        VALS(default_byte), 0, NULL, HFILL } },
    { &hf_rejoin_tries,
      { "Rejoin tries", "mculink.tuya_zigbee.rejoin_tries", FT_UINT8, BASE_DEC | BASE_SPECIAL_VALS, VALS(default_byte),
        0, NULL, HFILL } },
    { &hf_transmit_power,
      { "Transmit power", "mculink.tuya_zigbee.transmit_power", FT_UINT8, BASE_DEC | BASE_SPECIAL_VALS,
        VALS(default_byte), 0, NULL, HFILL } },
    { &hf_query_id, { "Datapoint", "mculink.tuya_zigbee.query_id", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_has_updates,
      { "Supports updates", "mculink.tuya_zigbee.ota.supported", FT_UINT8, BASE_DEC, VALS(no_yes), 0, NULL, HFILL } },
    { &hf_channel, { "Channel", "mculink.tuya_zigbee.rf_test.channel", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_heard_back,
      { "Heard back", "mculink.tuya_zigbee.rf_test.heard", FT_UINT8, BASE_DEC | BASE_UNIT_STRING, UNS(&spaced_percent),
        0, "Of 100 test packets", HFILL } },
    { &hf_key_count,
      { "Scene keys", "mculink.tuya_zigbee.scene.key_count", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_key, { "Scene key", "mculink.tuya_zigbee.scene.key", FT_UINT8, BASE_DEC, NULL, 0, "From 1", HFILL } },
    { &hf_gateway_state,
      { "Gateway state", "mculink.tuya_zigbee.gateway_state", FT_UINT8, BASE_DEC, VALS(gateway_states), 0, NULL,
        HFILL } },
    { &hf_wake_wait,
      { "Wait", "mculink.tuya_zigbee.wake_wait", FT_UINT16, BASE_DEC | BASE_UNIT_STRING, UNS(&units_milliseconds), 0,
        NULL, HFILL } },
};

static const decoder_table_t table = { COMMANDS(commands), REGISTERS(fields),
                                       RESULTS({ &hf_report_result, report_results }) };

/* Each side numbers its replies from its own counter, so they are paired by command. */
static const syntax_t syntax = { .framing = "tuya_zigbee" };

dialect_t dialect_tuya_zigbee = {
    .name = "tuya_zigbee",
    .title = "Tuya Zigbee",
    TABLES(&table, &zigbee_update),
    .syntax = &syntax,
    .limits = &limits,
    .network_states = network_states,
};
