/* The Gizwits device serial protocol, v4.1.15: its command table.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/gizwits/decoders.h"

#include "dialects/dialects.h"
#include "dialects/gizwits/packing.h"
#include "payloads/ota.h"
#include "payloads/status.h"

enum {
    ERROR_FILE_TYPE = 4
};

static int hf_error = -1;

static const range_string errors[] = {
    { 1, 1, "bad checksum" },      { 2, 2, "unknown command" },
    { 3, 3, "other error" },       { ERROR_FILE_TYPE, ERROR_FILE_TYPE, "wrong file type" },
    { 0, 0xff, "reserved error" }, { 0, 0, NULL },
};

static void
decode_illegal_packet(payload_t *payload)
{
    uint32_t error = payload_number(payload, hf_error);

    payload_outcome(payload, 1, false);
    if (error == ERROR_FILE_TYPE)
        payload_fault(payload, FAULT_OTA_FAILED,
                      "The %s refuses the transfer: HEX lines were asked for, and the file is binary",
                      sender_noun(payload->message->sender));
}

static void
decode_download_result(payload_t *payload)
{
    payload_ota_result(payload, hf_result_one_fails, "The module could not download the file");
}

/* An acknowledgement does not repeat the action or sub-command, so the rows of one code share it. The row
 * without a selector takes what no other row knows, which lets that pair with its acknowledgement too. */
// clang-format off
#define CONTROL .code = 0x03, .reply_code = 0x04, .initiator = SENDER_MODULE
#define CONTROL_ACK .reply_sub = NO_SUB, .reply_name = "Control reply", .reply = DECODER(gizwits_action_reply)
#define REPORT .code = 0x05, .reply_code = 0x06, .initiator = SENDER_MCU, \
    .reply_sub = NO_SUB, .reply_name = "Report reply", .reply = EMPTY
#define TRANSACTION .code = 0x23, .reply_code = 0x24, .initiator = SENDER_MCU, \
    .reply_sub = NO_SUB, .reply_name = "Transaction reply", .reply = DECODER(gizwits_transaction_reply)
#define TRANSACTION_RESULT .code = 0x25, .reply_code = 0x26, .initiator = SENDER_MODULE, \
    .reply_sub = NO_SUB, .reply_name = "Transaction result reply", .reply = DECODER(gizwits_transaction_reply)

static const command_t commands[] = {
    { .code = 0x01, .reply_code = 0x02, .name = "Get device info", .reply_name = "Device info",
      .initiator = SENDER_MODULE, .role = ROLE_PRODUCT,
      .request = EMPTY, .reply = DECODER(gizwits_device_info) },

    { CONTROL, CONTROL_ACK, .name = "Other control action", .request = DECODER(gizwits_other_action) },
    { CONTROL, CONTROL_ACK, .sub = SUB(0x01), .name = "Set datapoints", .role = ROLE_WRITE,
      .request = DECODER(gizwits_fixed_write) },
    { CONTROL, .sub = SUB(0x02), .reply_sub = SUB(0x03), .name = "Query datapoints", .role = ROLE_QUERY,
      .request = EMPTY, .reply = DECODER(gizwits_fixed_status) },
    { CONTROL, CONTROL_ACK, .sub = SUB(0x05), .name = "Pass data to the MCU",
      .request = DECODER(gizwits_pass_through) },
    { CONTROL, CONTROL_ACK, .sub = SUB(0x11), .name = "Set datapoints", .role = ROLE_WRITE,
      .request = DECODER(gizwits_variable_values) },
    { CONTROL, .sub = SUB(0x12), .reply_sub = SUB(0x13), .name = "Query datapoints", .role = ROLE_QUERY,
      .request = DECODER(gizwits_variable_query), .reply = DECODER(gizwits_variable_values) },

    { REPORT, .name = "Other report action", .request = DECODER(gizwits_other_action) },
    { REPORT, .sub = SUB(0x04), .name = "Report datapoints", .role = ROLE_REPORT,
      .request = DECODER(gizwits_fixed_status) },
    { REPORT, .sub = SUB(0x06), .name = "Pass data to the app", .request = DECODER(gizwits_pass_through) },
    { REPORT, .sub = SUB(0x14), .name = "Report datapoints", .role = ROLE_REPORT,
      .request = DECODER(gizwits_variable_values) },

    { .code = 0x07, .reply_code = 0x08, .name = "Heartbeat", .initiator = SENDER_MODULE, .role = ROLE_HEARTBEAT,
      .request = EMPTY, .reply = EMPTY },
    { .code = 0x09, .reply_code = 0x0a, .name = "Enter configuration mode", .initiator = SENDER_MCU,
      .request = DECODER(gizwits_configuration), .reply = EMPTY },
    { .code = 0x0b, .reply_code = 0x0c, .name = "Reset module", .initiator = SENDER_MCU, .restarts = true,
      .request = EMPTY, .reply = EMPTY },
    { .code = 0x0d, .reply_code = 0x0e, .name = "Wi-Fi status", .initiator = SENDER_MODULE, .role = ROLE_NETWORK,
      .request = DECODER(gizwits_wifi_status), .reply = EMPTY },
    { .code = 0x0f, .reply_code = 0x10, .name = "Restart MCU", .initiator = SENDER_MODULE, .restarts = true,
      .request = EMPTY, .reply = EMPTY },
    { .code = 0x11, .name = "Illegal packet notice", .initiator = SENDER_MODULE, .role = ROLE_REJECT,
      .request = DECODER(decode_illegal_packet) },
    { .code = 0x12, .name = "Illegal packet notice", .initiator = SENDER_MCU, .role = ROLE_REJECT,
      .request = DECODER(decode_illegal_packet) },
    { .code = 0x13, .reply_code = 0x14, .name = "Enter production test", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = EMPTY },
    { .code = 0x15, .reply_code = 0x16, .name = "Enter bindable mode", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = EMPTY },
    { .code = 0x17, .reply_code = 0x18, .name = "Get network time", .reply_name = "Network time",
      .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(gizwits_time) },
    { .code = 0x21, .reply_code = 0x22, .name = "Get module info", .reply_name = "Module info",
      .initiator = SENDER_MCU,
      .request = DECODER(gizwits_module_info_request), .reply = DECODER(gizwits_module_info) },
    { .code = 0x29, .reply_code = 0x2a, .name = "Restart module", .initiator = SENDER_MCU, .restarts = true,
      .request = EMPTY, .reply = EMPTY },

    { .code = 0x19, .reply_code = 0x1a, .name = "Big data offer",
      .request = DECODER(gizwits_big_data_offer), .reply = EMPTY },
    { .code = 0x1b, .reply_code = 0x1c, .name = "Big data ready",
      .request = DECODER(gizwits_big_data_ready), .reply = EMPTY },
    { .code = 0x1d, .reply_code = 0x1e, .name = "Big data piece", .reply_ms = 3000,
      .request = DECODER(gizwits_big_data_piece), .reply = EMPTY },
    { .code = 0x1f, .reply_code = 0x20, .name = "Big data cancel by sender",
      .request = DECODER(gizwits_big_data_sender_cancels), .reply = EMPTY },
    { .code = 0x27, .reply_code = 0x28, .name = "Big data cancel by receiver",
      .request = DECODER(gizwits_big_data_receiver_cancels), .reply = EMPTY },

    { TRANSACTION, .name = "Other transaction", .request = DECODER(gizwits_other_transaction) },
    { TRANSACTION, .sub = SUB(0x01), .name = "Check for update", .request = DECODER(gizwits_update_check) },
    { TRANSACTION, .sub = SUB(0x03), .name = "Download file", .request = DECODER(gizwits_url) },
    { TRANSACTION_RESULT, .name = "Other transaction result", .request = DECODER(gizwits_other_transaction) },
    { TRANSACTION_RESULT, .sub = SUB(0x02), .name = "Update check result",
      .request = DECODER(gizwits_update_check_result) },
    { TRANSACTION_RESULT, .sub = SUB(0x04), .name = "Download result",
      .request = DECODER(decode_download_result) },
};
// clang-format on

static const limits_t limits = {
    .reply_ms = 200,
    .max_sends = 3,
    .heartbeat_ms = 55000,
    .heartbeat_when_quiet = true,
    .offline_heartbeats = 3,
    .report_min_ms = 6000,
    .report_max_ms = 600000,
};

static hf_register_info fields[] = {
    { &hf_error,
      { "Error code", "mculink.gizwits.error", FT_UINT8, BASE_DEC | BASE_RANGE_STRING, RVALS(errors), 0, NULL,
        HFILL } },
};

static const decoder_table_t table = { COMMANDS(commands), REGISTERS(fields) };

static const syntax_t syntax = {
    .framing = "gizwits",
    .pairs_by_sequence = true,
    .packs_datapoints = true,
    .subheader_length = gizwits_sub_device_length,
    .subheader = gizwits_before_action,
};

dialect_t dialect_gizwits = {
    .name = "gizwits",
    .title = "Gizwits",
    TABLES(&table, &gizwits_datapoints_table, &gizwits_device_info_table, &gizwits_actions_table,
           &gizwits_transactions_table, &gizwits_big_data_table, &gizwits_module_info_table, &packing_table,
           &gizwits_network_table),
    .syntax = &syntax,
    .limits = &limits,
};
