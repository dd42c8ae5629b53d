/* Quectel's serial protocols V1.3.2 and V2.0.0, which differ in the width of datapoint ids.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <wsutil/inet_addr.h>

#include "dialects/dialects.h"
#include "dialects/quectel/decoders.h"
#include "dialects/tuya_common.h"
#include "payloads/json_payload.h"
#include "payloads/message.h"
#include "payloads/ota.h"
#include "payloads/status.h"

enum {
    STATE_ROUTER = 3,
    STATE_CLOUD = 4,
    STATE_LOW_POWER = 5,
    BLUETOOTH_CONNECTED = 3,
};

static int hf_module = -1;
static int hf_crc32_text = -1;
static int hf_bluetooth_state = -1;
static int hf_ip_text = -1;
static int hf_ip = -1;

// clang-format off
#define COMMON_NETWORK_STATES \
    { 0, "pairing" }, \
    { 2, "configured, no router" }, \
    { STATE_ROUTER, "connected to the router" }, \
    { STATE_CLOUD, "connected to the cloud" }
// clang-format on

static const value_string v1_network_states[] = { COMMON_NETWORK_STATES, { 0, NULL } };
static const value_string v2_network_states[] = { COMMON_NETWORK_STATES,
                                                  { STATE_LOW_POWER, "low-power mode" },
                                                  { 0, NULL } };
static const value_string bluetooth_states[] = {
    { 0, "unpaired" }, { 1, "unpaired and connected" },
    { 2, "paired" },   { BLUETOOTH_CONNECTED, "paired and connected" },
    { 0, NULL },
};

/* An MCU that has just started knows of no connection. */
static void
decode_heartbeat(payload_t *payload)
{
    decode_heartbeat_reply(payload);
    if (payload->decoded && payload->decoded->mcu_started) {
        quectel_state_t *state = quectel_learn(payload);

        state->wifi_is_up = state->bluetooth_is_up = false;
    }
}

static void
decode_state(payload_t *payload)
{
    uint32_t network = payload_peek(payload, 0, 1);
    quectel_state_t *state = quectel_learn(payload);

    decode_network_state(payload);
    if (!state)
        return;
    state->wifi_is_up = network == STATE_ROUTER || network == STATE_CLOUD;

    /* Only V2.0.0 has a low-power state. */
    if (network != STATE_LOW_POWER || !quectel_is_known(payload) || state->width_source == WIDTH_FROM_KEY)
        return;
    if (payload->dialect == &dialect_quectel_v1) {
        payload_doubt(payload);
        return;
    }
    state->is_surely_v2 = true;
    payload_evidence(payload, EVIDENCE_PRODUCT, "the product info is Quectel's, and the network state is 5");
}

/* The vendor's SDK reports nothing while it knows of no connection. */
static void
decode_query(payload_t *payload)
{
    const quectel_state_t *state = quectel_state(payload);

    if (!state->wifi_is_up && !state->bluetooth_is_up)
        payload_needs_no_reply(payload);
}

/* The first byte of a reply is only inferred to repeat the request's, so it selects no row. */
static void
decode_selector(payload_t *payload)
{
    payload_number_tree_only(payload, hf_subcommand);
}

static void
decode_bluetooth_state(payload_t *payload)
{
    decode_selector(payload);

    bool is_up = payload_number(payload, hf_bluetooth_state) == BLUETOOTH_CONNECTED;
    quectel_state_t *state = quectel_learn(payload);
    if (state)
        state->bluetooth_is_up = is_up;
}

static void
decode_ip_address(payload_t *payload)
{
    decode_selector(payload);

    int start = payload_tvb_offset(payload, payload->offset);
    int length = MAX(payload_remaining(payload), 1);
    const char *text = payload_text(payload, hf_ip_text, length);
    ws_in4_addr ip;

    if (ws_inet_pton4(text, &ip))
        proto_tree_add_ipv4(payload->tree, hf_ip, payload->tvb, start, length, ip);
    else if (!*text && !payload->stopped)
        payload_append_info(payload, "none");
    payload_outcome(payload, length, *text);
}

static void
decode_multi_mcu_start(payload_t *payload)
{
    static const json_key_t keys[] = {
        { .name = "module", .hf = &hf_module, .in_info = true },
        { .name = "size", .hf = &hf_ota_size, .in_info = true },
        { .name = "md5", .hf = &hf_ota_md5 },
        { .name = "crc32", .hf = &hf_crc32_text },
        { 0 },
    };
    const json_node_t *info = payload_json(payload, keys);
    transfer_message_t *start = payload_transfer(payload, TRANSFER_START);
    double size = 0;

    json_number(json_member(info, "size"), &size);
    start->size = (uint32_t)CLAMP(size, 0, UINT32_MAX);
    /* The CRC's variant and spelling are not documented, so only the MD5 is checked. */
    start->digests[DIGEST_MD5] = json_member_text(info, "md5");
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x00, .name = "Heartbeat", .initiator = SENDER_MODULE, .role = ROLE_HEARTBEAT,
      .request = EMPTY, .reply = DECODER(decode_heartbeat) },
    { .code = 0x01, .name = "Query product info", .reply_name = "Product info", .initiator = SENDER_MODULE,
      .role = ROLE_PRODUCT,
      .request = EMPTY, .reply = DECODER(quectel_product_info) },
    { .code = 0x03, .name = "Network state", .initiator = SENDER_MODULE, .role = ROLE_NETWORK,
      .request = DECODER(decode_state), .reply = EMPTY },
    { .code = 0x06, .name = "Set datapoints", .initiator = SENDER_MODULE, .role = ROLE_WRITE,
      .request = DECODER(quectel_datapoints) },
    { .code = 0x07, .name = "Report datapoints", .initiator = SENDER_MCU, .role = ROLE_REPORT,
      .request = DECODER(quectel_datapoints) },
    { .code = 0x08, .name = "Query datapoints", .initiator = SENDER_MODULE, .role = ROLE_QUERY,
      .request = DECODER(decode_query) },
    { .code = 0x22, .name = "Report datapoints and wait", .initiator = SENDER_MCU, .role = ROLE_REPORT,
      .reply_code = 0x23, .reply_name = "Report result", .waits_for_cloud = true,
      .request = DECODER(quectel_datapoints), .reply = FIELDS(&hf_result_one_ok) },
    /* Older modules lack these two. */
    { .code = 0x35, .name = "Bluetooth state", .initiator = SENDER_MCU, .reply_optional = true,
      .request = DECODER(decode_selector), .reply = DECODER(decode_bluetooth_state) },
    { .code = 0x90, .name = "Get IP address", .initiator = SENDER_MCU, .reply_optional = true,
      .request = DECODER(decode_selector), .reply = DECODER(decode_ip_address) },
    { .code = 0x9a, .name = "Multi-MCU OTA start", .initiator = SENDER_MODULE, .signature = IN_REQUEST,
      .request = DECODER(decode_multi_mcu_start), .reply = DECODER(decode_ota_agree) },
    { .code = 0x9b, .name = "Multi-MCU OTA data", .initiator = SENDER_MODULE, .signature = IN_REQUEST,
      .reply_ms = OTA_PIECE_REPLY_MS,
      .request = DECODER(decode_ota_data), .reply = EMPTY },
};
// clang-format on

static const limits_t limits = {
    .heartbeat_ms = 15000,
    .offline_ms = 60000,
    .new_version_ms = 60000,
    .module_buffer = 1024,
};

static hf_register_info fields[] = {
    { &hf_module, { "Part (module)", "mculink.quectel_v2.ota_module", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_crc32_text,
      { "Announced CRC-32", "mculink.quectel_v2.ota_crc32", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_bluetooth_state,
      { "Bluetooth state", "mculink.quectel_v2.bluetooth_state", FT_UINT8, BASE_DEC, VALS(bluetooth_states), 0, NULL,
        HFILL } },
    { &hf_ip_text, { "IP address as text", "mculink.quectel_v2.ip_text", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_ip, { "IP address", "mculink.quectel_v2.ip", FT_IPv4, BASE_NONE, NULL, 0, NULL, HFILL } },
};

static const decoder_table_t v1_table = { COMMANDS(commands) };
static const decoder_table_t v2_table = { REGISTERS(fields) };

dialect_t dialect_quectel_v1 = {
    .name = "quectel_v1",
    .title = "Quectel V1",
    TABLES(&v1_table, &quectel_v1_product, &tuya_common),
    .syntax = &tuya_syntax,
    .limits = &limits,
    .network_states = v1_network_states,
    .state_size = sizeof(quectel_state_t),
};

dialect_t dialect_quectel_v2 = {
    .name = "quectel_v2",
    .title = "Quectel V2",
    .base = &dialect_quectel_v1,
    TABLES(&v2_table, &quectel_v2_product),
    .network_states = v2_network_states,
};
