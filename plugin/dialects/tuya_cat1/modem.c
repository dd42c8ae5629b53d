/* Cat.1's commands about the module itself: its radio, identities, battery and switches.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_cat1/tables.h"
#include "payloads/product.h"

enum {
    RADIO_FULL = 1,
    RADIO_FLIGHT = 4,
    /* The scale of AT+CSQ */
    SIGNAL_MAX = 31,
    SIGNAL_UNKNOWN = 99,
    SIGNAL_FLOOR_DBM = -113,
    SIGNAL_STEP_DB = 2,
};

static int hf_radio_mode = -1;
static int hf_has_sim = -1;
static int hf_is_licensed = -1;
static int hf_is_calibrated = -1;
static int hf_signal = -1;
static int hf_memory_unsupported = -1;
static int hf_imsi = -1;
static int hf_iccid = -1;
static int hf_imei = -1;
static int hf_battery_level = -1;
static int hf_charging = -1;
static int hf_network_type = -1;
static int hf_plmn = -1;
static int hf_rrc_operation = -1;
static int hf_rrc = -1;
static int hf_offline_restart = -1;
static int hf_alarm = -1;

static const value_string radio_modes[] = {
    { RADIO_FULL, "full function" },
    { RADIO_FLIGHT, "flight mode" },
    { 0, NULL },
};
static const value_string charging_states[] = {
    { 1, "charging started" }, { 2, "charging finished" }, { 3, "battery low" },    { 4, "battery very low" },
    { 5, "battery removed" },  { 6, "charger removed" },   { 7, "charging fault" }, { 0, NULL },
};
static const value_string network_types[] = {
    { 1, "other" }, { 2, "LTE" }, { 4, "Cat-M" }, { 5, "NB-IoT" }, { 0, NULL },
};
static const value_string get_set[] = { { 0, "get" }, { 1, "set" }, { 0, NULL } };
static const value_string alarms[] = {
    { 1, "registration failed" }, { 2, "PDP activation failed" }, { 3, "no TCP connection" }, { 0, NULL }
};
static const true_false_string found_missing = { "found", "missing" };
static const true_false_string done_missing = { "done", "missing" };

static void
decode_radio_mode(payload_t *payload)
{
    uint32_t mode = payload_number(payload, hf_radio_mode);

    /* Tuya Wi-Fi has a pairing mode here, which is 0 or 1. */
    if (mode == RADIO_FLIGHT)
        payload_evidence(payload, EVIDENCE_COMMAND, "command 05 asks for flight mode");
    if (mode == 0 || payload_has_module_version(payload))
        payload_doubt(payload);
}

/* Wi-Fi's reply is empty, and a low-power MCU sends version 00. */
static void
decode_radio_mode_reply(payload_t *payload)
{
    payload_number(payload, hf_result_one_fails);
    if (payload_has_module_version(payload))
        payload_evidence(payload, EVIDENCE_COMMAND, "the reply to command 05 has a result");
}

/* Returns whether the level is valid. */
static bool
read_signal(payload_t *payload)
{
    uint32_t level = payload_number_tree_only(payload, hf_signal);

    if (payload->stopped)
        return false;
    if (level > SIGNAL_MAX) {
        proto_item_append_text(payload->item, " (no valid reading)");
        payload_append_info(payload, "no signal reading");
        return false;
    }

    int dbm = SIGNAL_FLOOR_DBM + SIGNAL_STEP_DB * (int)level;
    const char *bound = level == 0 ? " or less" : level == SIGNAL_MAX ? " or more" : "";
    if (payload->tree)
        proto_item_set_generated(proto_tree_add_int_format_value(payload->tree, hf_rssi, payload->tvb,
                                                                 payload_tvb_offset(payload, payload->offset - 1), 1,
                                                                 dbm, "%d dBm%s", dbm, bound));
    payload_append_info(payload, "signal %u of %u (%d dBm%s)", level, SIGNAL_MAX, dbm, bound);
    return true;
}

/* Wi-Fi has 0 here for a failure, and otherwise a negative number. */
static void
decode_signal_reply(payload_t *payload)
{
    int8_t level = (int8_t)payload_peek(payload, 0, 1);

    if (level < 0)
        payload_doubt(payload);
    if (level > 0)
        payload_evidence(payload, EVIDENCE_COMMAND, "the reply to command 24 is a modem's signal level");
    payload_outcome(payload, 1, read_signal(payload));
}

static void
decode_self_test(payload_t *payload)
{
    bool has_sim = payload_number(payload, hf_has_sim) == 1;
    bool is_licensed = payload_number(payload, hf_is_licensed) == 1;
    bool is_calibrated = payload_number(payload, hf_is_calibrated) == 1;
    uint32_t level = payload_peek(payload, 0, 1);
    bool has_signal = read_signal(payload);

    if (has_sim && level != SIGNAL_UNKNOWN)
        payload_check_limits(payload, hf_signal, level, 0, SIGNAL_MAX);
    payload_outcome(payload, 4, has_sim && is_licensed && is_calibrated && has_signal);
    /* Without a SIM card, these four bytes could be the offset that ends a low-power update,
     * unless the link is known to be of another kind. */
    if (has_sim || payload->state->evidence.kind >= EVIDENCE_FAMILY)
        payload_evidence(payload, EVIDENCE_COMMAND, "the reply to command 0e is a modem's self-test");
}

static void
decode_free_memory(payload_t *payload)
{
    if (payload_peek(payload, 0, 4) != UINT32_MAX) {
        payload_number(payload, hf_free_memory);
        return;
    }
    payload_field(payload, hf_memory_unsupported, 4, ENC_NA);
    payload_append_info(payload, "not supported");
    payload_outcome(payload, 4, false);
    payload_evidence(payload, EVIDENCE_COMMAND, "the reply to command 0f is -1");
}

static void
decode_battery_level(payload_t *payload)
{
    payload_number_within(payload, hf_battery_level, 0, 100);
}

static void
decode_networks(payload_t *payload)
{
    if (!cat1_reading_follows(payload))
        return;
    while (payload_remaining(payload) > 0)
        payload_number(payload, hf_plmn);
}

static void
decode_rrc(payload_t *payload)
{
    if (payload_number(payload, hf_rrc_operation) == 1)
        payload_check_limits(payload, hf_rrc, payload_number(payload, hf_rrc), 0, 20);
}

static void
decode_offline_restart(payload_t *payload)
{
    uint32_t seconds = payload_number(payload, hf_offline_restart);

    if (seconds > 0)
        payload_check_limits(payload, hf_offline_restart, seconds, 180, UINT16_MAX);
}

static void
decode_alarm(payload_t *payload)
{
    payload_number(payload, hf_alarm);
    payload_outcome(payload, 1, false);
}

static void
decode_optional_result(payload_t *payload)
{
    if (payload_remaining(payload) > 0)
        payload_number(payload, hf_result_unconfirmed);
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x05, .name = "Set radio mode", .initiator = SENDER_MCU,
      .request = DECODER(decode_radio_mode), .reply = DECODER(decode_radio_mode_reply) },
    { .code = 0x0e, .name = "Module self-test", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_self_test) },
    { .code = 0x0f, .name = "Get free memory", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_free_memory) },
    { .code = 0x24, .name = "Get signal strength", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_signal_reply) },
    { .code = 0x71, .sub = SUB(0x01), .name = "Get radio mode", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = FIELDS(&hf_radio_mode) },
    { .code = 0x71, .sub = SUB(0x02), .name = "Get IMSI", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = FIELDS(&hf_imsi) },
    { .code = 0x71, .sub = SUB(0x03), .name = "Get ICCID", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = FIELDS(&hf_iccid) },
    { .code = 0x71, .sub = SUB(0x04), .name = "Get IMEI", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = FIELDS(&hf_imei) },
    { .code = 0x71, .sub = SUB(0x25), .name = "Get battery level", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_battery_level) },
    { .code = 0x71, .sub = SUB(0x26), .name = "Get charging state", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = FIELDS(&hf_charging) },
    { .code = 0x72, .sub = SUB(0x88), .name = "Switch low-voltage shutdown", .initiator = SENDER_MCU,
      .signature = IN_BOTH,
      .request = FIELDS(&hf_cat1_switch), .reply = FIELDS(&hf_result_one_ok) },
    { .code = 0x72, .sub = SUB(0x89), .name = "Switch Bluetooth", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = FIELDS(&hf_cat1_switch), .reply = FIELDS(&hf_result_one_ok) },

    { LATER_71(0x43), .name = "Get network type", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = FIELDS(&hf_network_type) },
    { LATER_71(0x48), .name = "Get networks (PLMN)", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = DECODER(decode_networks) },
    { LATER_71(0x4a), .name = "Radio-connection (RRC) setting", .initiator = SENDER_MCU,
      .request = DECODER(decode_rrc), .reply = FIELDS(&hf_result_zero_ok, &hf_rrc) },
    { LATER_72(0x96), .name = "Set restart when offline", .initiator = SENDER_MCU,
      .request = DECODER(decode_offline_restart), .reply = FIELDS(&hf_result_one_ok) },
    { LATER_72(0x98), .name = "Restart module", .initiator = SENDER_MCU, .reply_optional = true, .restarts = true,
      .request = EMPTY, .reply = DECODER(decode_optional_result) },
    { LATER_72(0x9a), .name = "Network alarm", .initiator = SENDER_MODULE,
      .request = DECODER(decode_alarm) },
    { LATER_72(0x9d), .name = "Request power cycle", .initiator = SENDER_MODULE,
      .request = EMPTY, .reply = EMPTY },
    { LATER_72(0x9e), .name = "Switch SIM hot-plug", .initiator = SENDER_MCU,
      .request = FIELDS(&hf_cat1_switch), .reply = FIELDS(&hf_result_one_ok) },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_radio_mode,
      { "Radio mode", "mculink.tuya_cat1.radio_mode", FT_UINT8, BASE_DEC, VALS(radio_modes), 0,
        "The Cat.1 working mode", HFILL } },
    { &hf_has_sim,
      { "SIM card", "mculink.tuya_cat1.test.sim", FT_BOOLEAN, BASE_NONE, TFS(&found_missing), 0, NULL, HFILL } },
    { &hf_is_licensed,
      { "Licence", "mculink.tuya_cat1.test.licensed", FT_BOOLEAN, BASE_NONE, TFS(&found_missing), 0,
        "Whether the module has been authorised", HFILL } },
    { &hf_is_calibrated,
      { "RF calibration", "mculink.tuya_cat1.test.calibrated", FT_BOOLEAN, BASE_NONE, TFS(&done_missing), 0, NULL,
        HFILL } },
    { &hf_signal,
      { "Signal level (RSSI)", "mculink.tuya_cat1.signal", FT_UINT8, BASE_DEC, NULL, 0,
        "From 0 (-113 dBm) to 31 (-51 dBm); any other value means failure", HFILL } },
    { &hf_memory_unsupported,
      { "The module cannot tell its free memory", "mculink.tuya_cat1.free_memory_unsupported", FT_NONE, BASE_NONE, NULL,
        0, NULL, HFILL } },
    { &hf_imsi, { "IMSI", "mculink.tuya_cat1.imsi", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_iccid, { "ICCID", "mculink.tuya_cat1.iccid", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_imei, { "IMEI", "mculink.tuya_cat1.imei", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_battery_level,
      { "Battery level", "mculink.tuya_cat1.battery.level", FT_UINT8, BASE_DEC | BASE_UNIT_STRING, UNS(&spaced_percent),
        0, NULL, HFILL } },
    { &hf_charging,
      { "Charging state", "mculink.tuya_cat1.battery.charging", FT_UINT8, BASE_DEC, VALS(charging_states), 0, NULL,
        HFILL } },
    { &hf_network_type,
      { "Network type", "mculink.tuya_cat1.network_type", FT_UINT8, BASE_DEC, VALS(network_types), 0, NULL, HFILL } },
    { &hf_plmn, { "PLMN", "mculink.tuya_cat1.plmn", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_rrc_operation,
      { "Operation", "mculink.tuya_cat1.rrc.operation", FT_UINT8, BASE_DEC, VALS(get_set), 0, NULL, HFILL } },
    { &hf_rrc, { "RRC setting", "mculink.tuya_cat1.rrc", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_offline_restart,
      { "Restart after", "mculink.tuya_cat1.offline_restart", FT_UINT16, BASE_DEC | BASE_UNIT_STRING,
        UNS(&units_second_seconds), 0, "0 is never", HFILL } },
    { &hf_alarm, { "Alarm", "mculink.tuya_cat1.alarm", FT_UINT8, BASE_DEC, VALS(alarms), 0, NULL, HFILL } },
};

const decoder_table_t cat1_modem = { COMMANDS(commands), REGISTERS(fields) };
