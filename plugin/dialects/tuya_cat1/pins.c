/* Cat.1's commands with which the MCU uses the module's own pins: ADC and GPIO.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_cat1/tables.h"

static int hf_port = -1;
static int hf_reference = -1;
static int hf_count = -1;
static int hf_interval = -1;
static int hf_pin = -1;
static int hf_direction = -1;
static int hf_mode = -1;
static int hf_level = -1;
static int hf_high_time = -1;
static int hf_low_time = -1;
static int hf_wake_time = -1;

static const value_string directions[] = { { 0, "input" }, { 1, "output" }, { 0, NULL } };
static const value_string modes[] = {
    { 0, "pull-up" }, { 1, "pull-down" }, { 2, "floating" }, { 4, "push-pull" }, { 0, NULL },
};
static const value_string levels[] = { { 0, "low" }, { 1, "high" }, { 0, NULL } };

/* That the level follows is inferred, so it may be missing. */
static void
decode_level(payload_t *payload)
{
    if (payload_remaining(payload) > 0)
        payload_number(payload, hf_level);
}

// clang-format off
#define ADC(operation) LATER_72(0xa0, operation), .sub_name = "ADC", .initiator = SENDER_MCU
#define GPIO(operation) LATER_72(0xa1, operation), .sub_name = "GPIO", .initiator = SENDER_MCU
/* The layout of the readings is not known. */
#define ADC_REPLY .reply = FIELDS_THEN(payload_undecoded, &hf_port, &hf_result_zero_ok)
#define GPIO_REPLY .reply = FIELDS(&hf_pin, &hf_result_zero_ok)

static const command_t commands[] = {
    { LATER_72(0x9b), .name = "Set pin that wakes the MCU", .initiator = SENDER_MCU,
      .request = FIELDS(&hf_pin, &hf_wake_time), .reply = FIELDS(&hf_result_one_ok) },

    { ADC(0x00), ADC_REPLY, .name = "Open ADC", .request = FIELDS(&hf_port, &hf_reference) },
    { ADC(0x01), ADC_REPLY, .name = "Read ADC", .request = FIELDS(&hf_port, &hf_count) },
    { ADC(0x02), ADC_REPLY, .name = "Read ADC repeatedly", .reply_repeats = true,
      .request = FIELDS(&hf_port, &hf_interval, &hf_count) },
    { ADC(0x04), ADC_REPLY, .name = "Close ADC", .request = FIELDS(&hf_port) },

    { GPIO(0x00), GPIO_REPLY, .name = "Open GPIO", .request = FIELDS(&hf_pin, &hf_direction, &hf_mode, &hf_level) },
    { GPIO(0x01), GPIO_REPLY, .name = "Close GPIO", .request = FIELDS(&hf_pin) },
    { GPIO(0x02), GPIO_REPLY, .name = "Write GPIO", .request = FIELDS(&hf_pin, &hf_level) },
    { GPIO(0x03), .name = "Read GPIO",
      .request = FIELDS(&hf_pin), .reply = FIELDS_THEN(decode_level, &hf_pin, &hf_result_zero_ok) },
    { GPIO(0x04), GPIO_REPLY, .name = "Toggle GPIO",
      .request = FIELDS(&hf_pin, &hf_level, &hf_high_time, &hf_low_time) },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_port, { "Port", "mculink.tuya_cat1.adc.port", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_reference, { "Reference", "mculink.tuya_cat1.adc.reference", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_count, { "Readings", "mculink.tuya_cat1.adc.count", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_interval, { "Interval", "mculink.tuya_cat1.adc.interval", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_pin, { "GPIO", "mculink.tuya_cat1.gpio.pin", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_direction,
      { "Direction", "mculink.tuya_cat1.gpio.direction", FT_UINT8, BASE_DEC, VALS(directions), 0, NULL, HFILL } },
    { &hf_mode, { "Mode", "mculink.tuya_cat1.gpio.mode", FT_UINT8, BASE_DEC, VALS(modes), 0, NULL, HFILL } },
    { &hf_level, { "Level", "mculink.tuya_cat1.gpio.level", FT_UINT8, BASE_DEC, VALS(levels), 0, NULL, HFILL } },
    { &hf_high_time, { "High time", "mculink.tuya_cat1.gpio.high_time", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_low_time, { "Low time", "mculink.tuya_cat1.gpio.low_time", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_wake_time,
      { "Low time in 10 ms", "mculink.tuya_cat1.gpio.wake_time", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
};

const decoder_table_t cat1_pins = { COMMANDS(commands), REGISTERS(fields) };
