/* Cat.1's commands for the volume and for playing audio files.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_cat1/tables.h"
#include "payloads/status.h"

static int hf_volume_kind = -1;
static int hf_volume = -1;
static int hf_output = -1;
static int hf_action = -1;
static int hf_format = -1;
static int hf_path = -1;
static int hf_state = -1;
static int hf_event = -1;

static const value_string volume_kinds[] = { { 1, "local playback" }, { 2, "calls" }, { 0, NULL } };
static const value_string outputs[] = { { 0, "speaker" }, { 1, "call uplink" }, { 0, NULL } };
static const value_string actions[] = { { 0, "stop" }, { 1, "play" }, { 2, "pause" }, { 3, "resume" }, { 0, NULL } };
static const value_string formats[] = {
    { 1, "PCM" }, { 2, "WAV (PCM)" }, { 3, "MP3" }, { 4, "AMR-NB" }, { 5, "AMR-WB" }, { 0, NULL },
};
static const value_string states[] = {
    { 0, "idle" }, { 1, "playing" }, { 2, "interrupted" }, { 3, "finished" }, { 0, NULL },
};
static const value_string events[] = { { 1, "finished" }, { 0, NULL } };

static void
decode_volume(payload_t *payload)
{
    cat1_number_within(payload, hf_volume, 0, 100);
}

/* Only playing needs one. */
static void
decode_path(payload_t *payload)
{
    if (payload_remaining(payload) > 0)
        payload_text(payload, hf_path, MAX(payload_remaining(payload), 1));
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x71, .sub = SUB(0x27), .name = "Control playback", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = FIELDS_THEN(decode_path, &hf_output, &hf_action, &hf_format),
      .reply = FIELDS(&hf_output, &hf_action, &hf_format, &hf_result_zero_ok) },
    { .code = 0x71, .sub = SUB(0x28), .name = "Get playback state", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = FIELDS(&hf_state, &hf_result_zero_ok) },
    { .code = 0x71, .sub = SUB(0x2a), .name = "Playback notice", .initiator = SENDER_MODULE, .signature = IN_REQUEST,
      .request = FIELDS(&hf_event) },
    { .code = 0x72, .sub = SUB(0x87), .name = "Set volume", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = FIELDS_THEN(decode_volume, &hf_volume_kind), .reply = FIELDS(&hf_volume_kind, &hf_result_zero_ok) },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_volume_kind,
      { "Volume of", "mculink.tuya_cat1.audio.volume_kind", FT_UINT8, BASE_DEC, VALS(volume_kinds), 0, NULL, HFILL } },
    { &hf_volume,
      { "Volume", "mculink.tuya_cat1.audio.volume", FT_UINT8, BASE_DEC | BASE_UNIT_STRING, UNS(&cat1_percent), 0,
        "0 mutes", HFILL } },
    { &hf_output, { "Output", "mculink.tuya_cat1.audio.output", FT_UINT8, BASE_DEC, VALS(outputs), 0, NULL, HFILL } },
    { &hf_action, { "Action", "mculink.tuya_cat1.audio.action", FT_UINT8, BASE_DEC, VALS(actions), 0, NULL, HFILL } },
    { &hf_format, { "Format", "mculink.tuya_cat1.audio.format", FT_UINT8, BASE_DEC, VALS(formats), 0, NULL, HFILL } },
    { &hf_path,
      { "File", "mculink.tuya_cat1.audio.path", FT_STRING, BASE_NONE, NULL, 0, "Its path in the module", HFILL } },
    { &hf_state,
      { "Playback state", "mculink.tuya_cat1.audio.state", FT_UINT8, BASE_DEC, VALS(states), 0, NULL, HFILL } },
    { &hf_event,
      { "Playback event", "mculink.tuya_cat1.audio.event", FT_UINT8, BASE_DEC, VALS(events), 0, NULL, HFILL } },
};

const decoder_table_t cat1_audio = { COMMANDS(commands), REGISTERS(fields) };
