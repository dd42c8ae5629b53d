/* Heartbeats and what a module says about its state.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/status.h"

#include "payloads/values.h"

int hf_mac = -1;
int hf_rssi = -1;
int hf_free_memory = -1;
static int hf_free_memory_le = -1;
static int hf_heartbeat = -1;
static int hf_led_gpio = -1;
static int hf_reset_gpio = -1;
static int hf_third_gpio = -1;
static int hf_scan_signal = -1;
static int hf_scan_failure = -1;
static int hf_no_mac = -1;
static int hf_network_words = -1;

const value_string tuya_wifi_pairing_modes[] = {
    { 0, "EZ (SmartConfig) pairing" },
    { 1, "access-point pairing" },
    { 0, NULL },
};
const value_string off_on[] = { { 0, "off" }, { 1, "on" }, { 0, NULL } };
const value_string no_yes[] = { { 0, "no" }, { 1, "yes" }, { 0, NULL } };
const value_string reset_causes[] = {
    { 0, "local reset" },
    { 1, "reset from the app" },
    { 2, "factory reset from the app" },
    { 0, NULL },
};
static const value_string heartbeats[] = { { 0, "first since MCU start" }, { 1, "running" }, { 0, NULL } };
static const value_string scan_failures[] = {
    { 0, "test network not found" },
    { 1, "module not licensed" },
    { 0, NULL },
};
const unit_name_string spaced_percent = { " %", NULL };
static const unit_name_string spaced_dbm = { " dBm", NULL };

void
decode_heartbeat_reply(payload_t *payload)
{
    uint32_t status = payload_number(payload, hf_heartbeat);

    if (payload->decoded)
        payload->decoded->mcu_started = status == 0 && !payload->stopped;
}

void
decode_work_mode_reply(payload_t *payload)
{
    if (payload_remaining(payload) == 0) {
        payload_append_info(payload, "the MCU handles the LED and the button");
        if (payload->decoded && payload->state->has_gpios)
            payload_learn(payload)->has_gpios = false;
        return;
    }

    uint8_t led = (uint8_t)payload_number(payload, hf_led_gpio);
    uint8_t reset = (uint8_t)payload_number(payload, hf_reset_gpio);
    link_state_t *state = payload->stopped ? NULL : payload_learn(payload);

    if (state) {
        state->has_gpios = true;
        state->led_gpio = led;
        state->reset_gpio = reset;
    }
    if (payload_remaining(payload) > 0)
        payload_number(payload, hf_third_gpio);
}

void
decode_scan_reply(payload_t *payload)
{
    bool found = payload_number(payload, hf_result_one_ok) == 1;

    if (found)
        payload_number_within(payload, hf_scan_signal, 0, 100);
    else
        payload_number(payload, hf_scan_failure);
}

void
decode_rssi_reply(payload_t *payload)
{
    int8_t rssi = (int8_t)payload_peek(payload, 0, 1);

    if (rssi < 0) {
        payload_number(payload, hf_rssi);
    } else if (rssi == 0) {
        payload_number(payload, hf_result_one_ok);
    } else {
        /* No signal is that strong; Cat.1 has a level here. */
        payload_field(payload, hf_undecoded, 1, ENC_NA);
        payload_append_info(payload, "%d, which is no value in dBm", rssi);
        payload_undefined(payload, hf_rssi, rssi);
        payload_doubt(payload);
    }
}

void
decode_mac_reply(payload_t *payload)
{
    if (payload_number(payload, hf_result_one_fails) == 0)
        payload_fields(payload, (int *const[]){ &hf_mac, NULL });
    else if (payload_remaining(payload) > 0)
        payload_field(payload, hf_no_mac, FT_ETHER_LEN, ENC_NA);
}

void
decode_free_memory_either_order(payload_t *payload)
{
    uint32_t big_endian = payload_number_tree_only(payload, hf_free_memory);

    /* No module has that much; a Cat.1 module says so that it cannot tell. */
    if (big_endian == UINT32_MAX) {
        payload_doubt(payload);
        payload_undefined(payload, hf_free_memory, big_endian);
    }
    if (payload->stopped)
        return;
    payload->offset -= 4;
    payload_field(payload, hf_free_memory_le, 4, ENC_LITTLE_ENDIAN);
    payload_append_info(payload, "%u bytes if big-endian, %u if little-endian", big_endian,
                        GUINT32_SWAP_LE_BE(big_endian));
}

void
payload_network_state(payload_t *payload, int length, const char *words)
{
    link_state_t *state = payload_learn(payload);

    if (state)
        state->network = words;
    if (payload->tree)
        proto_item_set_generated(proto_tree_add_string(payload->tree, hf_network_words, payload->tvb,
                                                       payload_tvb_offset(payload, payload->offset - length), length,
                                                       words ? words : "unknown"));
}

void
decode_network_state(payload_t *payload)
{
    uint32_t value = payload_number(payload, payload->dialect->hf_network_state);

    if (payload->stopped)
        return;
    payload_network_state(payload, 1, try_val_to_str(value, payload->dialect->network_states));
    if (payload->decoded)
        payload_learn(payload)->network_code = (uint8_t)value;
}

void
decode_network_notice(payload_t *payload)
{
    decode_network_state(payload);
    if (payload->state->has_gpios)
        payload_needs_no_reply(payload);
}

static hf_register_info fields[] = {
    { &hf_network_words,
      { "Network state in words", "mculink.network_state", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_heartbeat, { "MCU status", "mculink.heartbeat", FT_UINT8, BASE_DEC, VALS(heartbeats), 0, NULL, HFILL } },
    { &hf_led_gpio, { "LED GPIO", "mculink.gpio.led", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_reset_gpio, { "Reset button GPIO", "mculink.gpio.reset", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_third_gpio, { "Bluetooth LED GPIO", "mculink.gpio.third", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_scan_signal,
      { "Signal", "mculink.scan.signal", FT_UINT8, BASE_DEC | BASE_UNIT_STRING, UNS(&spaced_percent), 0, NULL,
        HFILL } },
    { &hf_scan_failure, { "Cause", "mculink.scan.failure", FT_UINT8, BASE_DEC, VALS(scan_failures), 0, NULL, HFILL } },
    { &hf_rssi,
      { "Signal strength", "mculink.rssi", FT_INT8, BASE_DEC | BASE_UNIT_STRING, UNS(&spaced_dbm), 0, NULL, HFILL } },
    { &hf_mac, { "MAC address", "mculink.mac", FT_ETHER, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_no_mac, { "No valid MAC address", "mculink.mac.raw", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_free_memory,
      { "Free memory", "mculink.free_memory", FT_UINT32, BASE_DEC | BASE_UNIT_STRING, UNS(&units_byte_bytes), 0, NULL,
        HFILL } },
    { &hf_free_memory_le,
      { "Free memory, if little-endian", "mculink.free_memory.le", FT_UINT32, BASE_DEC | BASE_UNIT_STRING,
        UNS(&units_byte_bytes), 0, NULL, HFILL } },
};

const decoder_table_t status_table = { REGISTERS(fields) };
