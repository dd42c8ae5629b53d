/* The product options and the feature notice that Tuya Wi-Fi and Fairland share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/features.h"

#include "payloads/product.h"
#include "payloads/status.h"
#include "support/text.h"

enum {
    SLEEP_KEPT_ALIVE = 2
};

int hf_pairing_method = -1;
static int hf_pairing_policy = -1;
static int hf_infrared_pins = -1;
static int hf_infrared_send_pin = -1;
static int hf_infrared_receive_pin = -1;
static int hf_sleep_mode = -1;
static int hf_wake_gpio = -1;
static int hf_wake_level = -1;
static int hf_low_power = -1;
static int hf_firmware_type = -1;
static int hf_staging = -1;
static int hf_enabled = -1;
static int hf_bluetooth_notice = -1;
static int hf_rf_remote = -1;
static int hf_bluetooth_remote = -1;
static int hf_status_query = -1;
static int hf_infrared_led = -1;
static int hf_buffer = -1;
static int hf_result = -1;

static const value_string pairing_policies[] = {
    { 0, "always ready to pair" },
    { 1, "pairs for a limited time after a reset" },
    { 2, "returns to its old network if pairing times out" },
    { 0, NULL },
};
static const value_string pairing_methods[] = { { 0, "both pairing modes at once" },
                                                { 1, "access point only" },
                                                { 0, NULL } };
static const value_string sleep_modes[] = {
    { 0, "the MCU cuts the module's power" },
    { 1, "deep sleep" },
    { SLEEP_KEPT_ALIVE, "connection kept alive" },
    { 0, NULL },
};
static const value_string stagings[] = { { 0, "has a staging area" }, { 1, "has no staging area" }, { 0, NULL } };
static const result_t results[] = {
    { 0, "success", true },
    { 1, "invalid content", false },
    { 2, "failure", false },
    { 0 },
};

/* "5.12" is no fraction: GPIO 5 sends, and GPIO 12 receives. */
static void
show_infrared_pins(payload_t *payload, const json_node_t *value)
{
    g_auto(GStrv) pins = g_strsplit(value->text, ".", 2);
    uint64_t send = 0;
    uint64_t receive = 0;

    payload_json_add_text(payload, hf_infrared_pins, value, value->text);
    if (g_strv_length(pins) != 2 || !g_ascii_string_to_unsigned(pins[0], 10, 0, UINT8_MAX, &send, NULL) ||
        !g_ascii_string_to_unsigned(pins[1], 10, 0, UINT8_MAX, &receive, NULL)) {
        payload_fault(payload, FAULT_UNDEFINED_VALUE, "\"ir\" is %s, and not two GPIOs such as 5.12",
                      text_quoted(payload->pool, value->text));
        return;
    }
    payload_json_add_number(payload, hf_infrared_send_pin, value, (uint32_t)send);
    payload_json_add_number(payload, hf_infrared_receive_pin, value, (uint32_t)receive);
}

void
decode_wifi_product_info(payload_t *payload)
{
    static const json_key_t keys[] = {
        PRODUCT_ID_KEY,
        PRODUCT_VERSION_KEY,
        PAIRING_TIMEOUT_KEY,
        { .name = "m", .hf = &hf_pairing_policy },
        { .name = "n", .hf = &hf_pairing_method },
        { .name = "ir", .show = show_infrared_pins },
        { .name = "low", .hf = &hf_low_power },
        { .name = "vt", .hf = &hf_firmware_type, .min = 9, .max = 19 },
        { .name = "sm", .hf = &hf_sleep_mode },
        { .name = "wk", .hf = &hf_wake_gpio },
        { .name = "wkp", .hf = &hf_wake_level },
        { 0 },
    };
    const json_node_t *info = payload_product_info(payload, keys);
    link_state_t *state = info ? payload_learn(payload) : NULL;
    double sleep_mode = SLEEP_KEPT_ALIVE;

    json_number(json_member(info, "sm"), &sleep_mode);
    if (state)
        state->module_sleeps = sleep_mode < SLEEP_KEPT_ALIVE;
    if (json_member(info, "m"))
        payload_evidence(payload, EVIDENCE_FAMILY, "the product info has \"m\", and no other vendor's key");
}

void
decode_feature_notice(payload_t *payload)
{
    static int *const enabled_bits[] = {
        &hf_bluetooth_notice, &hf_rf_remote, &hf_bluetooth_remote, &hf_status_query, NULL,
    };
    static const json_key_t keys[] = {
        { .name = "mcu_ota", .hf = &hf_staging, .in_info = true },
        { .name = "abv", .hf = &hf_enabled, .bits = enabled_bits, .max = 0xff, .in_info = true },
        { .name = "ir", .hf = &hf_infrared_led, .in_info = true },
        { .name = "buf", .hf = &hf_buffer, .min = 256, .max = UINT32_MAX, .in_info = true },
        { 0 },
    };
    double buffer = 0;

    json_number(json_member(payload_json(payload, keys), "buf"), &buffer);

    link_state_t *state = payload_learn(payload);
    if (state)
        state->mcu_buffer = (uint32_t)CLAMP(buffer, 0, UINT32_MAX);
}

void
decode_feature_notice_reply(payload_t *payload)
{
    payload_number(payload, hf_result);
}

static hf_register_info fields[] = {
    { &hf_pairing_policy,
      { "Pairing policy (m)", "mculink.product.pairing_policy", FT_UINT32, BASE_DEC, VALS(pairing_policies), 0, NULL,
        HFILL } },
    { &hf_pairing_method,
      { "Pairing method (n)", "mculink.product.pairing_method", FT_UINT32, BASE_DEC, VALS(pairing_methods), 0, NULL,
        HFILL } },
    { &hf_infrared_pins,
      { "Infrared pins (ir)", "mculink.product.infrared_pins", FT_STRING, BASE_NONE, NULL, 0,
        "The GPIOs that send and receive, joined by a dot", HFILL } },
    { &hf_infrared_send_pin,
      { "Infrared send GPIO", "mculink.product.infrared_pins.send", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_infrared_receive_pin,
      { "Infrared receive GPIO", "mculink.product.infrared_pins.receive", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_sleep_mode,
      { "Sleep mode (sm)", "mculink.product.sleep_mode", FT_UINT32, BASE_DEC, VALS(sleep_modes), 0, NULL, HFILL } },
    { &hf_wake_gpio,
      { "Wake GPIO (wk)", "mculink.product.wake_gpio", FT_UINT32, BASE_DEC, NULL, 0, "The pin that wakes the module",
        HFILL } },
    { &hf_wake_level,
      { "Wake level (wkp)", "mculink.product.wake_level", FT_UINT32, BASE_DEC, NULL, 0,
        "Probably the active level of that pin", HFILL } },
    { &hf_low_power,
      { "Low-power mode (low)", "mculink.product.low_power", FT_UINT32, BASE_DEC, VALS(off_on), 0, NULL, HFILL } },
    { &hf_firmware_type,
      { "Firmware type (vt)", "mculink.product.firmware_type", FT_UINT32, BASE_DEC, NULL, 0,
        "The channel of its updates", HFILL } },
    { &hf_staging,
      { "MCU update (mcu_ota)", "mculink.feature.mcu_ota", FT_UINT32, BASE_DEC, VALS(stagings), 0, NULL, HFILL } },
    { &hf_enabled, { "Features (abv)", "mculink.feature.abv", FT_UINT32, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_bluetooth_notice,
      { "Bluetooth state notices", "mculink.feature.bluetooth_notice", FT_BOOLEAN, 8, TFS(&tfs_enabled_disabled), 0x01,
        NULL, HFILL } },
    { &hf_rf_remote,
      { "RF remote control", "mculink.feature.rf_remote", FT_BOOLEAN, 8, TFS(&tfs_enabled_disabled), 0x02, NULL,
        HFILL } },
    { &hf_bluetooth_remote,
      { "Bluetooth remote control", "mculink.feature.bluetooth_remote", FT_BOOLEAN, 8, TFS(&tfs_enabled_disabled), 0x04,
        NULL, HFILL } },
    { &hf_status_query,
      { "Datapoint query", "mculink.feature.query", FT_BOOLEAN, 8, TFS(&tfs_enabled_disabled), 0x08, NULL, HFILL } },
    { &hf_infrared_led,
      { "Infrared LED GPIO (ir)", "mculink.feature.infrared_led", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_buffer,
      { "MCU's receive buffer (buf)", "mculink.feature.buffer", FT_UINT32, BASE_DEC | BASE_UNIT_STRING,
        UNS(&units_byte_bytes), 0, NULL, HFILL } },
};

const decoder_table_t features_table = { REGISTERS(fields), RESULTS({ &hf_result, results }) };
