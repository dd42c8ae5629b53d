/* Tuya's Zigbee protocol, whose header has a sequence number.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/dialects.h"
#include "payloads/clock.h"
#include "payloads/datapoints.h"
#include "payloads/ota.h"
#include "payloads/product.h"
#include "payloads/status.h"

enum {
    ID_LENGTH = 8
};

static int hf_action = -1;
static int hf_report_result = -1;
static int hf_image_version = -1;
static int hf_image_sum = -1;
static int hf_wanted = -1;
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

static const value_string network_states[] = {
    { 0, "not joined" }, { 1, "joined" }, { 2, "network error" }, { 3, "joining" }, { 0, NULL },
};
static const value_string actions[] = { { 0, "reset" }, { 1, "start joining" }, { 0, NULL } };
static const result_t report_results[] = {
    { 0x01, "success", true },  { 0x10, "success", true }, { 0x20, "failure", false },
    { 0x40, "timeout", false }, { 0x80, "busy", false },   { 0 },
};
static const value_string device_types[] = {
    { 1, "mains-powered" },
    { 2, "low-power" },
    { 3, "scene switch" },
    { 0, NULL },
};
static const value_string default_word[] = { { 0xfffe, "default" }, { 0, NULL } };
static const value_string default_byte[] = { { 0xfe, "default" }, { 0, NULL } };

static void
decode_product_info(payload_t *payload)
{
    static const json_key_t keys[] = { PRODUCT_ID_KEY, PRODUCT_VERSION_KEY, { 0 } };

    payload_product_info(payload, keys);
}

static void
decode_optional_result(payload_t *payload)
{
    if (payload_remaining(payload) > 0)
        payload_number(payload, hf_result_zero_ok);
}

static void
decode_time_reply(payload_t *payload)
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
decode_broadcast(payload_t *payload)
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

/* Updates */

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
    (has_failed ? payload_number : payload_number_tree_only)(payload, hf_result_zero_ok);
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
    bool succeeded = payload_number(payload, hf_result_zero_ok) == 0;

    append_version_info(payload, read_image_name(payload));
    payload_transfer(payload, succeeded ? TRANSFER_END : TRANSFER_CANCEL)->from_receiver = true;
}

// clang-format off
#define UNCONFIRMED DECODER(payload_undecoded)
#define OVER_THE_AIR .waits_for_cloud = true, .may_overlap = true

static const command_t commands[] = {
    { .code = 0x00, .name = "Factory-reset notice", .initiator = SENDER_MODULE,
      .request = UNCONFIRMED, .reply = UNCONFIRMED },
    { .code = 0x01, .name = "Query product info", .reply_name = "Product info", .initiator = SENDER_MODULE,
      .role = ROLE_PRODUCT,
      .request = EMPTY, .reply = DECODER(decode_product_info) },
    { .code = 0x02, .name = "Network state", .initiator = SENDER_MODULE, .role = ROLE_NETWORK,
      .request = DECODER(decode_network_state), .reply = EMPTY },
    { .code = 0x03, .name = "Configure module", .initiator = SENDER_MCU,
      .request = FIELDS(&hf_action), .reply = DECODER(decode_optional_result) },
    { .code = 0x04, .name = "Set datapoints", .initiator = SENDER_MODULE, .role = ROLE_WRITE,
      .request = DECODER(decode_datapoints) },
    { .code = 0x05, .name = "Confirm datapoints", .reply_name = "Report result", .initiator = SENDER_MCU,
      .role = ROLE_REPORT, OVER_THE_AIR,
      .request = DECODER(decode_datapoints), .reply = FIELDS(&hf_report_result) },
    { .code = 0x06, .name = "Report datapoints", .reply_name = "Report result", .initiator = SENDER_MCU,
      .role = ROLE_REPORT, OVER_THE_AIR,
      .request = DECODER(decode_datapoints), .reply = FIELDS(&hf_report_result) },
    { .code = 0x08, .name = "RF test", .initiator = SENDER_MCU, .reply_optional = true,
      .request = UNCONFIRMED, .reply = UNCONFIRMED },
    { .code = 0x09, .name = "Query scene keys", .initiator = SENDER_MODULE, .reply_optional = true,
      .request = UNCONFIRMED, .reply = UNCONFIRMED },
    { .code = 0x0a, .name = "Trigger scene", .initiator = SENDER_MCU, .reply_optional = true,
      .request = UNCONFIRMED, .reply = UNCONFIRMED },
    { .code = 0x0b, .name = "Get MCU version", .initiator = SENDER_MODULE,
      .request = EMPTY, .reply = DECODER(decode_version_reply) },
    { .code = 0x0c, .name = "OTA notice", .initiator = SENDER_MODULE,
      .request = DECODER(decode_notice), .reply = UNCONFIRMED },
    { .code = 0x0d, .name = "Request OTA data", .reply_name = "OTA data", .initiator = SENDER_MCU, OVER_THE_AIR,
      .request = DECODER(decode_chunk_request), .reply = DECODER(decode_chunk) },
    { .code = 0x0e, .name = "OTA result", .initiator = SENDER_MCU,
      .request = DECODER(decode_outcome), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x20, .name = "Get network state", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_network_state) },
    { .code = 0x24, .name = "Get time", .initiator = SENDER_MCU, OVER_THE_AIR,
      .request = EMPTY, .reply = DECODER(decode_time_reply) },
    { .code = 0x25, .name = "Query device type", .initiator = SENDER_MODULE, .reply_optional = true,
      .request = EMPTY, .reply = FIELDS(&hf_device_type) },
    { .code = 0x25, .name = "Get gateway state", .initiator = SENDER_MCU, .reply_optional = true,
      .request = EMPTY, .reply = UNCONFIRMED },
    { .code = 0x26, .name = "Set network parameters", .initiator = SENDER_MCU, .reply_optional = true,
      .request = DECODER(decode_network_parameters), .reply = UNCONFIRMED },
    { .code = 0x27, .name = "Broadcast", .initiator = SENDER_MCU, .reply_optional = true,
      .request = DECODER(decode_broadcast), .reply = UNCONFIRMED },
    { .code = 0x28, .name = "Query datapoints", .initiator = SENDER_MODULE, .role = ROLE_QUERY,
      .request = DECODER(decode_query) },
    { .code = 0x29, .name = "Test beacon heard", .initiator = SENDER_MODULE, .reply_optional = true,
      .request = UNCONFIRMED, .reply = UNCONFIRMED },
};
// clang-format on

static const limits_t limits = { 0 };

static hf_register_info fields[] = {
    { &hf_action, { "Action", "mculink.tuya_zigbee.action", FT_UINT8, BASE_DEC, VALS(actions), 0, NULL, HFILL } },
    { &hf_image_version,
      { "Version of the image", "mculink.tuya_zigbee.ota.version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_image_sum,
      { "Announced byte sum", "mculink.tuya_zigbee.ota.sum", FT_UINT32, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_wanted,
      { "Length", "mculink.tuya_zigbee.ota.length", FT_UINT8, BASE_DEC | BASE_UNIT_STRING, UNS(&units_byte_bytes), 0,
        NULL, HFILL } },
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
};

static const decoder_table_t table = { COMMANDS(commands), REGISTERS(fields),
                                       RESULTS({ &hf_report_result, report_results }) };

/* Each side numbers its replies from its own counter, so they are paired by command. */
static const syntax_t syntax = { .framing = "tuya_zigbee" };

dialect_t dialect_tuya_zigbee = {
    .name = "tuya_zigbee",
    .title = "Tuya Zigbee",
    TABLES(&table),
    .syntax = &syntax,
    .limits = &limits,
    .network_states = network_states,
};
