/* Tuya's low-power Wi-Fi protocol, in which the MCU powers the module up for each event.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/dialects.h"
#include "dialects/tuya_lowpower/locks.h"
#include "dialects/tuya_lowpower/records.h"
#include "payloads/clock.h"
#include "payloads/datapoints.h"
#include "payloads/features.h"
#include "payloads/ota.h"
#include "payloads/product.h"
#include "payloads/status.h"

enum {
    UPDATE_NOT_NEEDED = 1,
    UPDATE_SUCCEEDED = 3,
    UPDATE_FAILED = 4,
};

static int hf_capabilities = -1;
static int hf_pairing_mode = -1;
static int hf_update_status = -1;
static int hf_signal = -1;
static int hf_signal_failure = -1;
static int hf_uploads_pictures = -1;
static int hf_pictures_over_spi = -1;
static int hf_operator_lock = -1;
static int hf_reset_notice = -1;

static const value_string network_states[] = {
    { 0, "EZ (SmartConfig) pairing" },
    { 1, "access-point pairing" },
    { 2, "configured, no router" },
    { 3, "connected to the router" },
    { 4, "connected to the cloud" },
    { 5, "low-power mode" },
    { 6, "EZ and access-point pairing" },
    { 0xff, "starting" },
    { 0, NULL },
};
static const value_string update_statuses[] = {
    { 0, "checking" },           { UPDATE_NOT_NEEDED, "already current" },
    { 2, "updating" },           { UPDATE_SUCCEEDED, "succeeded" },
    { UPDATE_FAILED, "failed" }, { 0, NULL },
};
static const value_string signal_failures[] = { { 0, "no router" }, { 0, NULL } };

/* Start-up */

/* These MCUs answer a standard module's heartbeat, but keep no count of them. */
static void
decode_stateless_heartbeat_reply(payload_t *payload)
{
    if (payload_peek(payload, 0, 1) == 0)
        payload_doubt(payload);
    decode_heartbeat_reply(payload);
    if (payload->decoded)
        payload->decoded->mcu_started = false;
}

static bool
has_only_own_keys(const json_node_t *info)
{
    static const char *const own_keys[] = { "p", "v", "n", "cap", NULL };

    for (const json_node_t *member = info->children; member; member = member->next) {
        if (!g_strv_contains(own_keys, member->key))
            return false;
    }
    return true;
}

static void
decode_product_info(payload_t *payload)
{
    static int *const capabilities[] = { &hf_uploads_pictures, &hf_pictures_over_spi, &hf_operator_lock,
                                         &hf_reset_notice, NULL };
    static const json_key_t keys[] = {
        PRODUCT_ID_KEY,
        PRODUCT_VERSION_KEY,
        { .name = "n", .hf = &hf_pairing_method },
        { .name = "cap", .hf = &hf_capabilities, .bits = capabilities },
        { 0 },
    };
    const json_node_t *info = payload_product_info(payload, keys);

    if (info && has_only_own_keys(info))
        payload_evidence(payload, EVIDENCE_HINT, "the product info has version 00 and none of the standard options");
    else
        payload_doubt(payload);
}

/* Replacement firmware often greets these MCUs in the standard protocol, which deserves plain words. */
static void
reject_as_standard(payload_t *payload, const char *meaning)
{
    payload_reject(payload,
                   wmem_strconcat(payload->pool, "The module speaks standard Tuya Wi-Fi to a low-power MCU, and means ",
                                  meaning, NULL));
}

static void
decode_state_notice(payload_t *payload)
{
    if (payload_remaining(payload) == 0)
        reject_as_standard(payload, "Query working mode");
    decode_network_state(payload);
}

static void
decode_reset_reply(payload_t *payload)
{
    if (payload_remaining(payload) == 1)
        reject_as_standard(payload, "Network state");
}

/* Reports */

static void
decode_report_result(payload_t *payload)
{
    payload_number(payload, hf_result_zero_ok);
    payload_evidence(payload, EVIDENCE_HINT, "it has a result in command 05");
}

static void
decode_record_result(payload_t *payload)
{
    if (payload_remaining(payload) == 0)
        reject_as_standard(payload, "Query datapoints");
    payload_number(payload, hf_lowpower_record_result);
}

/* Other services */

/* A standard module's 06 has this length too, when it sets one number. */
static void
decode_time_reply(payload_t *payload)
{
    bool claims_success = payload_peek(payload, 0, 1) == 1;

    if (payload_peek(payload, 0, 1) != 0 && datapoints_fill(payload, (dp_syntax_t){ .id_width = 1 }))
        reject_as_standard(payload, "Set datapoints");
    decode_local_time_reply(payload);
    if (claims_success && payload->decoded && !payload->decoded->findings)
        payload_evidence(payload, EVIDENCE_COMMAND, "it has a date in command 06");
}

static void
decode_signal_reply(payload_t *payload)
{
    bool is_connected = payload_number(payload, hf_result_one_ok) == 1;

    payload_number(payload, is_connected ? hf_signal : hf_signal_failure);
}

static void
read_update_status(payload_t *payload, const char *whose)
{
    uint32_t status = payload_number(payload, hf_update_status);

    if (status == UPDATE_NOT_NEEDED || status == UPDATE_SUCCEEDED || status == UPDATE_FAILED)
        payload_outcome(payload, 1, status != UPDATE_FAILED);
    if (status == UPDATE_FAILED)
        payload_fault(payload, FAULT_OTA_FAILED, "The module says that %s update failed, and gives no reason", whose);
}

static void
decode_module_update_status(payload_t *payload)
{
    read_update_status(payload, "its own");
}

static void
decode_mcu_update_status(payload_t *payload)
{
    read_update_status(payload, "the MCU's");
}

/* Any four bytes fit, so the offset must be one that an image can have. */
static void
decode_image_data(payload_t *payload)
{
    if (payload_peek(payload, 0, 4) > TRANSFER_MAX_SIZE)
        payload_doubt(payload);
    decode_ota_data(payload);
}

/* No other dialect has command 10, in either of its meanings. */
static bool
owns_code(uint8_t code)
{
    return code == 0x10;
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x00, .name = "Heartbeat", .initiator = SENDER_MODULE, .role = ROLE_HEARTBEAT, .reply_optional = true,
      .request = EMPTY, .reply = DECODER(decode_stateless_heartbeat_reply) },
    { .code = 0x01, .name = "Query product info", .reply_name = "Product info", .initiator = SENDER_MODULE,
      .role = ROLE_PRODUCT,
      .request = EMPTY, .reply = DECODER(decode_product_info) },
    { .code = 0x02, .name = "Network state", .initiator = SENDER_MODULE, .role = ROLE_NETWORK, .signature = IN_REQUEST,
      .request = DECODER(decode_state_notice), .reply = EMPTY },
    { .code = 0x03, .name = "Reset Wi-Fi", .initiator = SENDER_MCU, .restarts = true,
      .request = EMPTY, .reply = DECODER(decode_reset_reply) },
    { .code = 0x04, .name = "Reset into pairing mode", .initiator = SENDER_MCU, .signature = IN_REQUEST,
      .restarts = true,
      .request = FIELDS(&hf_pairing_mode), .reply = EMPTY },
    { .code = 0x05, .name = "Report datapoints", .reply_name = "Report result", .initiator = SENDER_MCU,
      .role = ROLE_REPORT, FROM_CLOUD, .signature = IN_REQUEST,
      .request = DECODER(decode_datapoints), .reply = DECODER(decode_report_result) },
    { .code = 0x06, .name = "Get local time", .initiator = SENDER_MCU, .signature = IN_REQUEST,
      .request = EMPTY, .reply = DECODER(decode_time_reply) },
    { .code = 0x07, .name = "Wi-Fi scan test", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_scan_reply) },
    { .code = 0x08, .name = "Record datapoints", .reply_name = "Record result", .initiator = SENDER_MCU,
      .role = ROLE_REPORT, FROM_CLOUD, .reply_repeats = true, .signature = IN_BOTH,
      .request = DECODER(tuya_lowpower_decode_record), .reply = DECODER(decode_record_result) },
    { .code = 0x09, .name = "Set datapoints", .initiator = SENDER_MODULE, .role = ROLE_WRITE,
      .reply_optional = true, .signature = IN_REQUEST,
      .request = DECODER(decode_datapoints), .reply = EMPTY },
    { .code = 0x0a, .name = "Update module firmware", .initiator = SENDER_MCU, FROM_CLOUD, .reply_repeats = true,
      .request = EMPTY, .reply = DECODER(decode_module_update_status) },
    { .code = 0x0b, .name = "Get signal strength", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_signal_reply) },
    { .code = 0x0c, .name = "Request MCU update", .initiator = SENDER_MCU, FROM_CLOUD, .reply_repeats = true,
      .request = EMPTY, .reply = DECODER(decode_mcu_update_status) },
    { .code = 0x0d, .name = "OTA start", .initiator = SENDER_MODULE, .signature = IN_BOTH,
      .request = DECODER(decode_ota_start), .reply = DECODER(decode_ota_agree) },
    { .code = 0x0e, .name = "OTA data", .initiator = SENDER_MODULE, .signature = IN_REQUEST,
      .reply_ms = OTA_PIECE_REPLY_MS,
      .request = DECODER(decode_image_data), .reply = EMPTY },
};
// clang-format on

static const limits_t limits = { .module_is_switched = true };

static hf_register_info fields[] = {
    { &hf_capabilities,
      { "Capabilities (cap)", "mculink.tuya_lowpower.capabilities", FT_UINT32, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_pairing_mode,
      { "Pairing mode", "mculink.tuya_lowpower.pairing_mode", FT_UINT8, BASE_DEC, VALS(tuya_wifi_pairing_modes), 0,
        NULL, HFILL } },
    { &hf_update_status,
      { "Update status", "mculink.tuya_lowpower.update_status", FT_UINT8, BASE_DEC, VALS(update_statuses), 0,
        "The module must stay powered while it is checking or updating", HFILL } },
    { &hf_signal, { "Signal strength", "mculink.tuya_lowpower.signal", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_signal_failure,
      { "Cause", "mculink.tuya_lowpower.signal_failure", FT_UINT8, BASE_DEC, VALS(signal_failures), 0, NULL, HFILL } },
    { &hf_uploads_pictures,
      { "Picture upload", "mculink.tuya_lowpower.capabilities.pictures", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x01, NULL,
        HFILL } },
    { &hf_pictures_over_spi,
      { "Pictures over SPI", "mculink.tuya_lowpower.capabilities.spi", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x02, NULL,
        HFILL } },
    { &hf_operator_lock,
      { "Operator lock", "mculink.tuya_lowpower.capabilities.operator_lock", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x04,
        NULL, HFILL } },
    { &hf_reset_notice,
      { "Reset notice", "mculink.tuya_lowpower.capabilities.reset_notice", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x08, NULL,
        HFILL } },
};

static const decoder_table_t table = { COMMANDS(commands), REGISTERS(fields) };

dialect_t dialect_tuya_lowpower = {
    .name = "tuya_lowpower",
    .title = "Tuya low-power",
    TABLES(&table, &tuya_lowpower_locks, &tuya_lowpower_passwords, &tuya_lowpower_pictures,
           &tuya_lowpower_records_table),
    .syntax = &tuya_version_zero_syntax,
    .limits = &limits,
    .network_states = network_states,
    .state_size = sizeof(lowpower_state_t),
    .owns_code = owns_code,
};
