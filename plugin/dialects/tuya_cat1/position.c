/* Cat.1's commands for positioning by satellite (GNSS), Wi-Fi access points and cells (LBS).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_cat1/places.h"
#include "dialects/tuya_cat1/tables.h"

enum {
    GNSS_REPLY_MS = 3000,
    GNSS_POWER_REPLY_MS = 8000, /* twice the time that loading its firmware takes */
    MAX_ACCESS_POINTS = 10,
    MIN_REPORT_PERIOD = 5, /* in seconds */
};

static int hf_systems = -1;
static int hf_systems_result = -1;
static int hf_snr = -1;
static int hf_speed = -1;
static int hf_power = -1;
static int hf_reset_gpio = -1;
static int hf_reset_level = -1;
static int hf_access_points = -1;
static int hf_report_period = -1;
static int hf_report_datapoint = -1;
static int hf_gnss_is_on = -1;
static int hf_wifi_is_on = -1;
static int hf_lbs_is_on = -1;
static int hf_course = -1;
static int hf_dilution = -1;
static int hf_altitude = -1;
static int hf_threshold = -1;
static int hf_satellites = -1;
static int hf_half_result = -1;

static const value_string systems[] = {
    { 0, "GPS and BeiDou" }, { 1, "GPS and GLONASS" }, { 2, "GPS" }, { 3, "BeiDou" },
    { 4, "GLONASS" },        { 5, "Galileo" },         { 0, NULL },
};
static const value_string power_states[] = {
    { 0, "off" },
    { 1, "loading its firmware" },
    { 2, "on, firmware loaded" },
    { 0, NULL },
};
static const result_t half_results[] = { { 1, "switched on", false }, { 0 } };
static const true_false_string set_not_set = { "set", "not set" };
static const true_false_string high_low = { "high", "low" };

static void
read_position(payload_t *payload, decoder_t read_text)
{
    if (payload_number(payload, hf_result_one_ok) == 1)
        read_text(payload);
    else if (payload_remaining(payload) > 0)
        cat1_position_text(payload);
}

static void
decode_longitude_latitude(payload_t *payload)
{
    read_position(payload, cat1_longitude_latitude);
}

static void
decode_latitude_longitude(payload_t *payload)
{
    read_position(payload, cat1_latitude_longitude);
}

static void
decode_cells(payload_t *payload)
{
    read_position(payload, cat1_cells);
}

static void
decode_access_points(payload_t *payload)
{
    uint32_t count = payload_number_tree_only(payload, hf_access_points);

    payload_check_limits(payload, hf_access_points, count, 0, MAX_ACCESS_POINTS);
    if (!payload->stopped)
        payload_append_info(payload, "%u access point%s", count, plurality(count, "", "s"));
    if (payload_remaining(payload) > 0)
        cat1_access_points(payload);
}

static void
decode_snr(payload_t *payload)
{
    if (cat1_reading_follows(payload))
        payload_number_within(payload, hf_snr, 0, 100);
}

static void
read_tenths(payload_t *payload, int hf, const char *unit)
{
    payload_real(payload, hf, 2, payload_peek(payload, 0, 2) / 10.0, unit);
}

static void
decode_speed(payload_t *payload)
{
    if (cat1_reading_follows(payload))
        read_tenths(payload, hf_speed, " km/h");
}

static void
decode_course(payload_t *payload)
{
    if (cat1_reading_follows(payload))
        read_tenths(payload, hf_course, "°");
}

static void
decode_dilution(payload_t *payload)
{
    if (cat1_reading_follows(payload))
        read_tenths(payload, hf_dilution, "");
}

static void
decode_altitude(payload_t *payload)
{
    if (cat1_reading_follows(payload))
        payload_number(payload, hf_altitude);
}

static void
decode_threshold(payload_t *payload)
{
    read_tenths(payload, hf_threshold, "");
}

static void
decode_summary(payload_t *payload)
{
    if (!cat1_reading_follows(payload))
        return;
    cat1_binary_coordinates(payload);
    payload_number_within(payload, hf_snr, 0, 100);
    payload_number(payload, hf_satellites);
    read_tenths(payload, hf_speed, " km/h");
    read_tenths(payload, hf_course, "°");
    read_tenths(payload, hf_dilution, "");
    payload_number(payload, hf_altitude);
}

static void
decode_gnss_switch(payload_t *payload)
{
    bool is_on = payload_number(payload, hf_cat1_switch);

    if (is_on)
        payload_number(payload, hf_systems);
    else
        payload_unused_number(payload, hf_systems);

    cat1_state_t *state = payload_learn_dialect_state(payload);
    if (state)
        state->gnss_is_wanted_off = !is_on;
}

/* The second result means nothing when GNSS was switched off, which only the request says. */
static void
decode_gnss_switch_reply(payload_t *payload)
{
    if (cat1_state(payload)->gnss_is_wanted_off) {
        payload_number(payload, hf_result_one_ok);
        cat1_filler(payload, 1);
    } else if (payload_peek(payload, 0, 2) == 0x0100) {
        payload_number(payload, hf_half_result);
        payload_number(payload, hf_systems_result);
    } else {
        payload_number(payload, hf_result_one_ok);
        payload_number_tree_only(payload, hf_systems_result);
    }
}

static void
decode_gnss_reset(payload_t *payload)
{
    payload_number_within(payload, hf_reset_gpio, 0, 31);
    payload_number(payload, hf_reset_level);
}

static void
decode_auto_report(payload_t *payload)
{
    uint32_t period = payload_number_tree_only(payload, hf_report_period);

    if (period > 0)
        payload_append_info(payload, "every %u s", period);
    else if (!payload->stopped)
        payload_append_info(payload, "off");
    if (period > 0 && period < MIN_REPORT_PERIOD)
        payload_fault(payload, FAULT_BAD_VALUE, "The period is %u s, and should be 0 or at least %u s", period,
                      MIN_REPORT_PERIOD);
    payload_number(payload, hf_report_datapoint);
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x71, .sub = SUB(0x10), .name = "Get GNSS longitude and latitude", .initiator = SENDER_MCU,
      .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_longitude_latitude) },
    { .code = 0x71, .sub = SUB(0x11), .name = "Get GNSS signal", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_snr) },
    { .code = 0x71, .sub = SUB(0x12), .name = "Get GNSS speed", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_speed) },
    { .code = 0x71, .sub = SUB(0x20), .name = "Get Wi-Fi position", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_access_points) },
    { .code = 0x71, .sub = SUB(0x21), .name = "Get LBS position", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_cells) },
    { .code = 0x71, .sub = SUB(0x22), .name = "Get GNSS power state", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = FIELDS(&hf_power) },
    { .code = 0x71, .sub = SUB(0x29), .name = "Get GNSS latitude and longitude", .initiator = SENDER_MCU,
      .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_latitude_longitude) },
    { .code = 0x71, .sub = SUB(0x30), .name = "Get positioning switches", .initiator = SENDER_MCU,
      .signature = IN_BOTH,
      .request = EMPTY, .reply = FIELDS(&hf_gnss_is_on, &hf_wifi_is_on, &hf_lbs_is_on) },
    { .code = 0x72, .sub = SUB(0x81), .name = "Switch GNSS", .initiator = SENDER_MCU, .reply_ms = GNSS_REPLY_MS,
      .signature = IN_BOTH,
      .request = DECODER(decode_gnss_switch), .reply = DECODER(decode_gnss_switch_reply) },
    { .code = 0x72, .sub = SUB(0x82), .name = "Switch Wi-Fi positioning", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = FIELDS(&hf_cat1_switch), .reply = FIELDS(&hf_result_one_ok) },
    { .code = 0x72, .sub = SUB(0x83), .name = "Reset GNSS", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = DECODER(decode_gnss_reset), .reply = FIELDS(&hf_result_one_ok) },
    { .code = 0x72, .sub = SUB(0x85), .name = "Switch GNSS power", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .reply_ms = GNSS_POWER_REPLY_MS,
      .request = FIELDS(&hf_cat1_switch), .reply = FIELDS(&hf_result_one_ok) },
    { .code = 0x72, .sub = SUB(0x90), .name = "Auto-report GNSS position", .initiator = SENDER_MCU,
      .signature = IN_BOTH, .reply_ms = GNSS_REPLY_MS,
      .request = DECODER(decode_auto_report), .reply = FIELDS(&hf_result_one_ok) },
    { .code = 0x72, .sub = SUB(0x91), .name = "Auto-report Wi-Fi position", .initiator = SENDER_MCU,
      .signature = IN_BOTH,
      .request = DECODER(decode_auto_report), .reply = FIELDS(&hf_result_one_ok) },
    { .code = 0x72, .sub = SUB(0x92), .name = "Auto-report LBS position", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = DECODER(decode_auto_report), .reply = FIELDS(&hf_result_one_ok) },

    { LATER_71(0x13), .name = "Get GNSS course", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_course) },
    { LATER_71(0x16), .name = "Get GNSS horizontal dilution", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_dilution) },
    { LATER_71(0x17), .name = "Get GNSS altitude", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_altitude) },
    { LATER_71(0x1a), .name = "Get GNSS summary", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_summary) },
    { LATER_72(0x18), .name = "Switch GNSS filter", .initiator = SENDER_MCU,
      .request = FIELDS(&hf_cat1_switch), .reply = FIELDS(&hf_result_one_ok) },
    { LATER_72(0x19), .name = "Set GNSS filter threshold", .initiator = SENDER_MCU,
      .request = DECODER(decode_threshold), .reply = FIELDS(&hf_result_one_ok) },
    { LATER_72(0x86), .name = "Switch assisted GNSS", .initiator = SENDER_MCU,
      .request = FIELDS(&hf_cat1_switch), .reply = FIELDS(&hf_result_one_ok) },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_systems,
      { "Satellite systems", "mculink.tuya_cat1.gnss.systems", FT_UINT8, BASE_DEC, VALS(systems), 0,
        "Only valid when switching on", HFILL } },
    { &hf_systems_result,
      { "Satellite systems", "mculink.tuya_cat1.gnss.systems_set", FT_BOOLEAN, BASE_NONE, TFS(&set_not_set), 0,
        "Only valid after switching on", HFILL } },
    { &hf_snr,
      { "SNR", "mculink.tuya_cat1.gnss.snr", FT_UINT8, BASE_DEC, NULL, 0, "The signal strength, from 0 to 100",
        HFILL } },
    { &hf_speed,
      { "Speed", "mculink.tuya_cat1.gnss.speed", FT_DOUBLE, BASE_NONE, NULL, 0, "In km/h; sent in units of 100 m/h",
        HFILL } },
    { &hf_power,
      { "GNSS power", "mculink.tuya_cat1.gnss.power", FT_UINT8, BASE_DEC, VALS(power_states), 0, NULL, HFILL } },
    { &hf_reset_gpio, { "Reset GPIO", "mculink.tuya_cat1.gnss.reset_gpio", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_reset_level,
      { "Reset level", "mculink.tuya_cat1.gnss.reset_level", FT_BOOLEAN, BASE_NONE, TFS(&high_low), 0, NULL, HFILL } },
    { &hf_access_points,
      { "Access points", "mculink.tuya_cat1.wifi.count", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_report_period,
      { "Period", "mculink.tuya_cat1.auto_report.period", FT_UINT16, BASE_DEC | BASE_UNIT_STRING,
        UNS(&units_second_seconds), 0, "0 ends the reports", HFILL } },
    { &hf_report_datapoint,
      { "Datapoint", "mculink.tuya_cat1.auto_report.dp", FT_UINT8, BASE_DEC, NULL, 0,
        "The id under which the module sends the position to the cloud", HFILL } },
    { &hf_gnss_is_on,
      { "GNSS positioning", "mculink.tuya_cat1.gnss.enabled", FT_BOOLEAN, BASE_NONE, TFS(&cat1_on_off), 0, NULL,
        HFILL } },
    { &hf_wifi_is_on,
      { "Wi-Fi positioning", "mculink.tuya_cat1.wifi.enabled", FT_BOOLEAN, BASE_NONE, TFS(&cat1_on_off), 0, NULL,
        HFILL } },
    { &hf_lbs_is_on,
      { "LBS positioning", "mculink.tuya_cat1.lbs.enabled", FT_BOOLEAN, BASE_NONE, TFS(&cat1_on_off), 0, NULL,
        HFILL } },
    { &hf_course, { "Course", "mculink.tuya_cat1.gnss.course", FT_DOUBLE, BASE_NONE, NULL, 0, "In degrees", HFILL } },
    { &hf_dilution,
      { "Horizontal dilution", "mculink.tuya_cat1.gnss.dilution", FT_DOUBLE, BASE_NONE, NULL, 0, "HDOP", HFILL } },
    { &hf_altitude,
      { "Altitude", "mculink.tuya_cat1.gnss.altitude", FT_UINT16, BASE_DEC, NULL, 0,
        "Its unit and sign are not documented", HFILL } },
    { &hf_threshold,
      { "Filter threshold", "mculink.tuya_cat1.gnss.threshold", FT_DOUBLE, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_satellites, { "Satellites", "mculink.tuya_cat1.gnss.satellites", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
};

const decoder_table_t cat1_position = { COMMANDS(commands), REGISTERS(fields),
                                        RESULTS({ &hf_half_result, half_results }) };
