/* Tuya Wi-Fi's commands for particular appliances: robot maps, remote controls, voice modules and fans.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_wifi/tables.h"
#include "payloads/json_payload.h"
#include "payloads/message.h"
#include "payloads/status.h"
#include "payloads/values.h"

enum {
    QUERY = 0xa0 /* in place of a setting */
};

static int hf_map_id = -1;
static int hf_map_format = -1;
static int hf_map_session = -1;
static int hf_submap = -1;
static int hf_map_mode = -1;
static int hf_map_offset = -1;
static int hf_map_data = -1;
static int hf_map_result = -1;
static int hf_session_result = -1;
static int hf_infrared_state = -1;
static int hf_voice_state = -1;
static int hf_microphone = -1;
static int hf_volume = -1;
static int hf_audio_test = -1;
static int hf_play = -1;
static int hf_bluetooth_play = -1;
static int hf_rf_learning = -1;
static int hf_rf_kind = -1;
static int hf_rf_key_count = -1;
static int hf_rf_key_offset = -1;
static int hf_rf_band = -1;
static int hf_rf_bit_rate = -1;
static int hf_rf_code = -1;
static int hf_fan_step = -1;
static int hf_fan_step_time = -1;
static int hf_fan_duty = -1;

static const value_string rf_learning[] = { { 1, "enter" }, { 2, "leave" }, { 0, NULL } };
static const value_string rf_bands[] = { { 0, "315 MHz" }, { 1, "433.92 MHz" }, { 0, NULL } };
static const value_string map_modes[] = { { 0, "append" }, { 1, "clear" }, { 0, NULL } };
static const result_t map_results[] = {
    { 0, "success", true },  { 1, "service off", false },  { 2, "server not connected", false },
    { 3, "timeout", false }, { 4, "wrong length", false }, { 0 },
};
static const result_t session_results[] = {
    { 0, "success", true },
    { 1, "service off", false },
    { 2, "failure", false },
    { 0 },
};
static const value_string infrared_states[] = {
    { 0, "sending" }, { 1, "sent" }, { 2, "learning" }, { 3, "learning over" }, { 0, NULL },
};
static const value_string voice_states[] = {
    { 0, "idle" },        { 1, "muted" },      { 2, "awake" },          { 3, "recording" },
    { 4, "recognising" }, { 5, "recognised" }, { 6, "not recognised" }, { 0, NULL },
};
static const value_string microphone_states[] = { { 0, "on" }, { 1, "muted" }, { QUERY, "query" }, { 0, NULL } };
static const value_string volumes[] = { { QUERY, "query" }, { 0, NULL } };
static const value_string audio_tests[] = {
    { 0, "off" }, { 1, "microphone 1 loop" }, { 2, "microphone 2 loop" }, { QUERY, "query" }, { 0, NULL },
};

static void
decode_map_piece(payload_t *payload)
{
    payload_number(payload, hf_map_offset);

    int length = payload_remaining(payload);
    if (payload_field(payload, hf_map_data, length, ENC_NA))
        payload_append_info(payload, "%d byte%s", length, plurality(length, "", "s"));
}

static void
decode_voice_settings(payload_t *payload)
{
    static const json_key_t keys[] = {
        { .name = "play", .hf = &hf_play },
        { .name = "bt_play", .hf = &hf_bluetooth_play },
        { 0 },
    };

    payload_json(payload, keys);
}

static void
decode_volume(payload_t *payload)
{
    uint32_t volume = payload_number(payload, hf_volume);

    if (volume != QUERY)
        payload_check_limits(payload, hf_volume, volume, 0, 10);
}

static void
decode_fan_test(payload_t *payload)
{
    payload_number_within(payload, hf_fan_step, 0, 100);
    payload_number(payload, hf_fan_step_time);
}

static void
decode_fan_duty(payload_t *payload)
{
    payload_number_within(payload, hf_fan_duty, 0, 100);
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x28, .name = "Map stream", .initiator = SENDER_MCU, .waits_for_cloud = true, .may_overlap = true,
      .request = FIELDS_THEN(decode_map_piece, &hf_map_id), .reply = FIELDS(&hf_map_result) },
    { .code = 0x2e, .name = "Infrared state", .initiator = SENDER_MODULE,
      .request = FIELDS(&hf_infrared_state), .reply = EMPTY },
    { .code = 0x2f, .name = "Infrared test", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x30, .name = "Multi-map stream", .initiator = SENDER_MCU, .waits_for_cloud = true, .may_overlap = true,
      .request = FIELDS_THEN(decode_map_piece, &hf_map_format, &hf_map_session, &hf_submap, &hf_map_mode),
      .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x33, .name = "RF remote control",
      .request = DECODER(payload_unknown_subcommand) },
    { .code = 0x33, .sub = SUB(0x01), .name = "RF learning", .initiator = SENDER_MODULE,
      .request = FIELDS(&hf_rf_learning), .reply = FIELDS(&hf_rf_learning, &hf_result_zero_ok) },
    { .code = 0x33, .sub = SUB(0x02), .name = "Send RF code", .initiator = SENDER_MODULE,
      .request = FIELDS(&hf_rf_kind, &hf_rf_key_count, &hf_rf_key_offset, &hf_rf_band, &hf_rf_bit_rate, &hf_rf_code),
      .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x33, .sub = SUB(0x03), .name = "RF code learnt", .initiator = SENDER_MCU,
      .request = FIELDS(&hf_result_zero_ok, &hf_rf_code), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x34, .sub = SUB(0x06), .name = "Get map session", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = FIELDS(&hf_session_result, &hf_map_session) },
    { .code = 0x60, .name = "Get voice state", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = FIELDS(&hf_voice_state) },
    { .code = 0x61, .name = "Microphone", .initiator = SENDER_MCU,
      .request = FIELDS(&hf_microphone), .reply = FIELDS(&hf_microphone) },
    { .code = 0x62, .name = "Volume", .initiator = SENDER_MCU,
      .request = DECODER(decode_volume), .reply = DECODER(decode_volume) },
    { .code = 0x63, .name = "Audio test", .initiator = SENDER_MCU,
      .request = FIELDS(&hf_audio_test), .reply = FIELDS(&hf_audio_test) },
    { .code = 0x64, .name = "Wake-word test", .initiator = SENDER_MCU, .reply_optional = true,
      .request = EMPTY, .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x65, .name = "Voice service",
      .request = DECODER(payload_unknown_subcommand) },
    { .code = 0x65, .sub = SUB(0x00), .name = "Voice settings", .initiator = SENDER_MCU,
      .request = DECODER(decode_voice_settings), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x65, .sub = SUB(0x01), .name = "Voice status", .initiator = SENDER_MODULE,
      .request = DECODER(decode_voice_settings), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x72, .sub = SUB(0x01), .name = "Fan test", .initiator = SENDER_MCU,
      .request = DECODER(decode_fan_test), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x72, .sub = SUB(0x02), .name = "Set fan duty cycle", .initiator = SENDER_MCU,
      .request = DECODER(decode_fan_duty), .reply = FIELDS(&hf_result_zero_ok) },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_map_id, { "Map", "mculink.tuya_wifi.map.id", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_map_format, { "Format", "mculink.tuya_wifi.map.format", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_map_session, { "Session", "mculink.tuya_wifi.map.session", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_submap, { "Sub-map", "mculink.tuya_wifi.map.submap", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_map_mode, { "Mode", "mculink.tuya_wifi.map.mode", FT_UINT8, BASE_DEC, VALS(map_modes), 0, NULL, HFILL } },
    { &hf_map_offset, { "Offset", "mculink.tuya_wifi.map.offset", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_map_data, { "Map data", "mculink.tuya_wifi.map.data", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_infrared_state,
      { "Infrared state", "mculink.tuya_wifi.infrared_state", FT_UINT8, BASE_DEC, VALS(infrared_states), 0, NULL,
        HFILL } },
    { &hf_voice_state,
      { "Voice state", "mculink.tuya_wifi.voice.state", FT_UINT8, BASE_DEC, VALS(voice_states), 0, NULL, HFILL } },
    { &hf_microphone,
      { "Microphone", "mculink.tuya_wifi.voice.microphone", FT_UINT8, BASE_DEC, VALS(microphone_states), 0, NULL,
        HFILL } },
    { &hf_volume,
      { "Volume", "mculink.tuya_wifi.voice.volume", FT_UINT8, BASE_DEC | BASE_SPECIAL_VALS, VALS(volumes), 0,
        "From 0 to 10", HFILL } },
    { &hf_audio_test,
      { "Audio test", "mculink.tuya_wifi.voice.audio_test", FT_UINT8, BASE_DEC, VALS(audio_tests), 0, NULL, HFILL } },
    { &hf_play, { "Playing (play)", "mculink.tuya_wifi.voice.play", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_bluetooth_play,
      { "Playing over Bluetooth (bt_play)", "mculink.tuya_wifi.voice.bluetooth_play", FT_STRING, BASE_NONE, NULL, 0,
        NULL, HFILL } },
    { &hf_rf_learning,
      { "Learning", "mculink.tuya_wifi.rf.learning", FT_UINT8, BASE_DEC, VALS(rf_learning), 0, NULL, HFILL } },
    { &hf_rf_kind, { "Kind", "mculink.tuya_wifi.rf.kind", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_rf_key_count, { "Key count", "mculink.tuya_wifi.rf.key_count", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_rf_key_offset,
      { "Key offset", "mculink.tuya_wifi.rf.key_offset", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_rf_band, { "Band", "mculink.tuya_wifi.rf.band", FT_UINT8, BASE_DEC, VALS(rf_bands), 0, NULL, HFILL } },
    { &hf_rf_bit_rate, { "Bit rate", "mculink.tuya_wifi.rf.bit_rate", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_rf_code, { "Code", "mculink.tuya_wifi.rf.code", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_fan_step,
      { "Step", "mculink.tuya_wifi.fan.step", FT_UINT8, BASE_DEC | BASE_UNIT_STRING, UNS(&spaced_percent), 0, NULL,
        HFILL } },
    { &hf_fan_step_time,
      { "Time for each step", "mculink.tuya_wifi.fan.step_time", FT_UINT8, BASE_DEC | BASE_UNIT_STRING,
        UNS(&units_second_seconds), 0, NULL, HFILL } },
    { &hf_fan_duty,
      { "Duty cycle", "mculink.tuya_wifi.fan.duty_cycle", FT_UINT8, BASE_DEC | BASE_UNIT_STRING, UNS(&spaced_percent),
        0, NULL, HFILL } },
};

const decoder_table_t tuya_wifi_appliances = { COMMANDS(commands), REGISTERS(fields),
                                               RESULTS({ &hf_map_result, map_results },
                                                       { &hf_session_result, session_results }) };
