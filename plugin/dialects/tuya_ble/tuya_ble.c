/* Tuya's Bluetooth LE protocol, whose start-up is that of Wi-Fi but for the product info.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/dialects.h"
#include "dialects/tuya_ble/tables.h"
#include "payloads/clock.h"
#include "payloads/datapoints.h"
#include "payloads/product.h"
#include "payloads/status.h"
#include "payloads/values.h"

enum {
    VERSION_LENGTH = 5,
    PASSWORD_LENGTH = 8,
    RF_VERDICT_OFFSET = 7,
    RF_RSSI_OFFSET = 21,
    RF_RSSI_DIGITS = 2,
    CLOCK_MCU = 3,
};

enum {
    FORMAT_SINCE_2018,
    FORMAT_UNIX_MS,
    FORMAT_SINCE_2000,
};

static int hf_rf_passed = -1;
static int hf_record_clock = -1;
static int hf_time_format = -1;
static int hf_zone = -1;
static int hf_interval = -1;
static int hf_system_clock = -1;
static int hf_low_power = -1;
static int hf_password = -1;
static int hf_password_result = -1;

static const value_string link_states[] = {
    { 0, "unbound" },
    { 1, "bound, not connected" },
    { 2, "connected" },
    { 0, NULL },
};
static const value_string record_clocks[] = {
    { 1, "the module's clock" },
    { 2, "no time" },
    { CLOCK_MCU, "the MCU's clock" },
    { 0, NULL },
};
static const value_string time_formats[] = {
    { FORMAT_SINCE_2018, "date with years since 2018" },
    { FORMAT_UNIX_MS, "Unix milliseconds" },
    { FORMAT_SINCE_2000, "date with years since 2000" },
    { 0, NULL },
};
static const result_t password_results[] = { { 0, "accepted", true }, { 1, "rejected", false }, { 0 } };

static bool
owns_code(uint8_t code)
{
    static const uint8_t codes[] = { 0xa0, 0xa1, 0xa3, 0xa5, 0xb1, 0xb6, 0xba, 0xbb, 0xbc, 0xbd, 0xbe };

    return (code >= 0xe0 && code <= 0xee) || memchr(codes, code, sizeof codes);
}

/* Of the id and the version, which options may follow; 0 if the payload opens otherwise. */
static int
plain_length(const payload_t *payload)
{
    payload_t head = *payload;

    if (!product_is_plain(&head, TUYA_BLE_ID_LENGTH))
        head.end = MIN(head.end, head.offset + TUYA_BLE_ID_LENGTH + VERSION_LENGTH);
    return product_is_plain(&head, TUYA_BLE_ID_LENGTH) ? payload_remaining(&head) : 0;
}

static void
decode_product_info(payload_t *payload)
{
    static const json_key_t other_dialects_keys[] = { PRODUCT_ID_KEY, PRODUCT_VERSION_KEY, { 0 } };
    int length = plain_length(payload);

    if (length == 0) {
        payload_product_info(payload, other_dialects_keys);
        payload_doubt(payload);
        return;
    }
    payload_product_id(payload, TUYA_BLE_ID_LENGTH);
    payload_product_version(payload, length - TUYA_BLE_ID_LENGTH);
    payload_undecoded(payload);
    payload_evidence(payload, EVIDENCE_PRODUCT, "the product info is 8 characters and a version");
}

static void
decode_report_result(payload_t *payload)
{
    payload_number(payload, hf_result_unconfirmed);
    payload_evidence(payload, EVIDENCE_HINT, "it has a result in command 07");
}

/* Its layout is not known, but an empty frame is more likely the request. */
static void
decode_unconfirmed_reply(payload_t *payload)
{
    if (payload_remaining(payload) == 0)
        payload_doubt(payload);
    payload_undecoded(payload);
}

/* The text's keys are not documented, only where an MCU looks in it. */
static void
decode_rf_test_reply(payload_t *payload)
{
    const char *text = wmem_strndup(payload->pool, (const char *)payload_bytes(payload), payload_remaining(payload));
    int start = payload_tvb_offset(payload, payload->offset);
    size_t length = strlen(text);

    if (!payload_json(payload, NULL) || length < RF_VERDICT_OFFSET + strlen("true"))
        return;

    bool passed = g_str_has_prefix(text + RF_VERDICT_OFFSET, "true");
    proto_tree_add_boolean(payload->tree, hf_rf_passed, payload->tvb, start + RF_VERDICT_OFFSET, 4, passed);
    payload_append_info(payload, passed ? "success" : "failure");
    payload_outcome(payload, (int)length, passed);

    int digits = passed && length > RF_RSSI_OFFSET ? (int)strspn(text + RF_RSSI_OFFSET, "0123456789") : 0;
    if (digits != RF_RSSI_DIGITS)
        return;

    int rssi = -(int)g_ascii_strtoll(text + RF_RSSI_OFFSET, NULL, 10);
    proto_tree_add_int(payload->tree, hf_rssi, payload->tvb, start + RF_RSSI_OFFSET, digits, rssi);
    payload_append_info(payload, "%d dBm", rssi);
}

static void
decode_record(payload_t *payload)
{
    /* After a timestamp of another form, it is not known where the datapoints start. */
    if (payload_number_tree_only(payload, hf_record_clock) == CLOCK_MCU && !payload_unix_time_digits(payload))
        payload_undecoded(payload);
    else
        decode_datapoints(payload);
}

static const char *
zone_text(wmem_allocator_t *pool, int16_t hundredths)
{
    int minutes = ABS(hundredths) * 60 / 100;

    return wmem_strdup_printf(pool, "UTC%c%02d:%02d", hundredths < 0 ? '-' : '+', minutes / 60, minutes % 60);
}

static void
format_zone(char *label, uint32_t value)
{
    g_autofree char *text = (char *)zone_text(NULL, (int16_t)value);

    snprintf(label, ITEM_LABEL_LENGTH, "%s (%d)", text, (int16_t)value);
}

static void
read_time(payload_t *payload, uint32_t format)
{
    if (format == FORMAT_UNIX_MS) {
        if (!payload_unix_time_digits(payload))
            payload_reject(payload, "The time should be 13 digits");
        return;
    }
    payload_date(payload, (date_form_t){ .hf = hf_time_local, .base_year = format == FORMAT_SINCE_2018 ? 2018 : 2000 });
    payload_weekday_from_zero(payload);
}

static void
decode_time_reply(payload_t *payload)
{
    bool has_time = payload_number(payload, hf_result_zero_ok) == 0;
    uint32_t format = payload_number_tree_only(payload, hf_time_format);

    if (!has_time || format > FORMAT_SINCE_2000) {
        payload_undecoded(payload);
        return;
    }
    read_time(payload, format);

    int16_t zone = (int16_t)payload_number_tree_only(payload, hf_zone);
    if (!payload->stopped)
        payload_append_info(payload, "%s", zone_text(payload->pool, zone));
}

static void
format_interval(char *label, uint32_t value)
{
    snprintf(label, ITEM_LABEL_LENGTH, "%u ms (%u)", value * 100, value);
}

static void
decode_interval(payload_t *payload)
{
    uint32_t interval = payload_number_tree_only(payload, hf_interval);

    payload_check_limits(payload, hf_interval, interval, 0, 20);
    if (!payload->stopped)
        payload_append_info(payload, "%u ms", interval * 100);
}

static void
decode_password(payload_t *payload)
{
    payload_field(payload, hf_password, PASSWORD_LENGTH, ENC_NA);
    payload_mark_secret(payload);
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x00, .name = "Heartbeat", .initiator = SENDER_MODULE, .role = ROLE_HEARTBEAT,
      .request = EMPTY, .reply = DECODER(decode_heartbeat_reply) },
    { .code = 0x01, .name = "Query product info", .reply_name = "Product info", .initiator = SENDER_MODULE,
      .role = ROLE_PRODUCT,
      .request = EMPTY, .reply = DECODER(decode_product_info) },
    { .code = 0x02, .name = "Query working mode", .reply_name = "Working mode", .initiator = SENDER_MODULE,
      .role = ROLE_WORK_MODE, .after = ROLE_PRODUCT,
      .request = EMPTY, .reply = DECODER(decode_work_mode_reply) },
    /* The SDK answers it, but a working device in a public log does not. */
    { .code = 0x03, .name = "Link state", .initiator = SENDER_MODULE, .role = ROLE_NETWORK, .reply_optional = true,
      .request = DECODER(decode_network_state), .reply = EMPTY },
    { .code = 0x04, .name = "Reset module", .initiator = SENDER_MCU, .restarts = true,
      .request = EMPTY, .reply = DECODER(payload_undecoded) },
    { .code = 0x06, .name = "Set datapoints", .initiator = SENDER_MODULE, .role = ROLE_WRITE,
      .request = DECODER(decode_datapoints) },
    { .code = 0x07, .name = "Report datapoints", .reply_name = "Report result", .initiator = SENDER_MCU,
      .role = ROLE_REPORT, .reply_optional = true,
      .request = DECODER(decode_datapoints), .reply = DECODER(decode_report_result) },
    { .code = 0x08, .name = "Query datapoints", .initiator = SENDER_MODULE, .role = ROLE_QUERY,
      .request = EMPTY },
    { .code = 0x09, .name = "Unbind", .initiator = SENDER_MCU, .reply_optional = true,
      .request = EMPTY, .reply = DECODER(decode_unconfirmed_reply) },
    { .code = 0x0e, .name = "RF test", .initiator = SENDER_MCU, .signature = IN_REPLY,
      .request = EMPTY, .reply = DECODER(decode_rf_test_reply) },
    { .code = 0xa0, .name = "Get module version", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_unconfirmed_reply) },
    { .code = 0xa1, .name = "Factory-reset notice", .initiator = SENDER_MODULE,
      .request = DECODER(payload_undecoded) },
    { .code = 0xe0, .name = "Record datapoints", .reply_name = "Record result", .initiator = SENDER_MCU,
      .role = ROLE_REPORT,
      .request = DECODER(decode_record), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0xe1, .name = "Get time", .initiator = SENDER_MCU, .waits_for_cloud = true, .may_overlap = true,
      .request = FIELDS(&hf_time_format), .reply = DECODER(decode_time_reply) },
    { .code = 0xe2, .name = "Set sleep advertising interval", .initiator = SENDER_MCU,
      .request = DECODER(decode_interval), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0xe4, .name = "Set system clock", .initiator = SENDER_MCU,
      .request = FIELDS(&hf_system_clock), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0xe5, .name = "Set low-power mode", .initiator = SENDER_MCU,
      .request = FIELDS(&hf_low_power), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0xe6, .name = "Check one-time password", .initiator = SENDER_MCU,
      .request = DECODER(decode_password), .reply = FIELDS(&hf_password_result) },
    { .code = 0xe7, .name = "Disconnect", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = FIELDS(&hf_result_zero_ok) },
};
// clang-format on

/* A module may sleep between events, so no rule counts its heartbeats. */
static const limits_t limits = { 0 };

static hf_register_info fields[] = {
    { &hf_rf_passed,
      { "RF test passed", "mculink.tuya_ble.rf_test.passed", FT_BOOLEAN, BASE_NONE, TFS(&tfs_yes_no), 0, NULL,
        HFILL } },
    { &hf_record_clock,
      { "Clock", "mculink.tuya_ble.record.clock", FT_UINT8, BASE_DEC, VALS(record_clocks), 0, NULL, HFILL } },
    { &hf_time_format,
      { "Time format", "mculink.tuya_ble.time_format", FT_UINT8, BASE_DEC, VALS(time_formats), 0, NULL, HFILL } },
    { &hf_zone,
      { "Time zone", "mculink.tuya_ble.time_zone", FT_INT16, BASE_CUSTOM, CF_FUNC(format_zone), 0,
        "In hundredths of an hour", HFILL } },
    { &hf_interval,
      { "Advertising interval", "mculink.tuya_ble.advertising_interval", FT_UINT8, BASE_CUSTOM,
        CF_FUNC(format_interval), 0, "In units of 100 ms, from 0 to 20", HFILL } },
    { &hf_system_clock,
      { "System clock", "mculink.tuya_ble.system_clock", FT_UINT8, BASE_DEC, VALS(off_on), 0, NULL, HFILL } },
    { &hf_low_power,
      { "Low-power mode", "mculink.tuya_ble.low_power", FT_UINT8, BASE_DEC, VALS(off_on), 0, NULL, HFILL } },
    { &hf_password,
      { "One-time password", "mculink.tuya_ble.password", FT_BYTES, BASE_NONE | BASE_SHOW_ASCII_PRINTABLE, NULL, 0,
        NULL, HFILL } },
};

static const decoder_table_t table = { COMMANDS(commands), REGISTERS(fields),
                                       RESULTS({ &hf_password_result, password_results }) };

dialect_t dialect_tuya_ble = {
    .name = "tuya_ble",
    .title = "Tuya BLE",
    TABLES(&table, &tuya_ble_radio, &tuya_ble_update),
    .syntax = &tuya_version_zero_syntax,
    .limits = &limits,
    .network_states = link_states,
    .owns_code = owns_code,
};
