/* Cat.1's commands for the volume and for playing audio files.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_cat1/tables.h"
#include "payloads/json_payload.h"

enum {
    ACTION_PLAY = 1
};

static int hf_volume_kind = -1;
static int hf_volume = -1;
static int hf_output = -1;
static int hf_action = -1;
static int hf_format = -1;
static int hf_path = -1;
static int hf_state = -1;
static int hf_event = -1;
static int hf_speech_operation = -1;
static int hf_speech_timeout = -1;
static int hf_speech_text = -1;
static int hf_gain = -1;
static int hf_clip = -1;
static int hf_clip_format = -1;
static int hf_clip_size = -1;
static int hf_clip_offset = -1;
static int hf_clip_data = -1;
static int hf_clip_output = -1;
static int hf_clip_count = -1;

static const value_string volume_kinds[] = { { 1, "local playback" }, { 2, "calls" }, { 0, NULL } };
static const value_string outputs[] = { { 0, "speaker" }, { 1, "call uplink" }, { 0, NULL } };
static const value_string actions[] = {
    { 0, "stop" }, { ACTION_PLAY, "play" }, { 2, "pause" }, { 3, "resume" }, { 0, NULL }
};
static const value_string formats[] = {
    { 1, "PCM" }, { 2, "WAV (PCM)" }, { 3, "MP3" }, { 4, "AMR-NB" }, { 5, "AMR-WB" }, { 0, NULL },
};
static const value_string states[] = {
    { 0, "idle" }, { 1, "playing" }, { 2, "interrupted" }, { 3, "finished" }, { 0, NULL },
};
static const value_string clip_outputs[] = { { 1, "speaker" }, { 2, "call uplink" }, { 0, NULL } };
static const value_string events[] = { { 1, "finished" }, { 0, NULL } };

static void
decode_volume(payload_t *payload)
{
    payload_number_within(payload, hf_volume, 0, 100);
}

/* Only playing needs a format and a file. */
static void
read_action(payload_t *payload)
{
    payload_number(payload, hf_output);
    if (payload_number(payload, hf_action) == ACTION_PLAY || try_val_to_str(payload_peek(payload, 0, 1), formats))
        payload_number(payload, hf_format);
    else
        payload_unused_number(payload, hf_format);
}

static void
decode_playback(payload_t *payload)
{
    read_action(payload);
    if (payload_remaining(payload) > 0)
        payload_text(payload, hf_path, payload_remaining(payload));
}

static void
decode_playback_reply(payload_t *payload)
{
    read_action(payload);
    payload_number(payload, hf_result_zero_ok);
}

static void
decode_speech(payload_t *payload)
{
    static const json_key_t keys[] = {
        { .name = "opt", .hf = &hf_speech_operation, .in_info = true },
        { .name = "timeout", .hf = &hf_speech_timeout },
        { .name = "context", .hf = &hf_speech_text, .in_info = true },
        { 0 },
    };

    payload_json(payload, keys);
}

static void
decode_microphone_gain(payload_t *payload)
{
    payload_check_limits(payload, hf_gain, payload_number(payload, hf_gain), 0, 30);
}

static void
decode_sidetone_gain(payload_t *payload)
{
    payload_check_limits(payload, hf_gain, payload_number(payload, hf_gain), 0, 99);
}

static void
decode_gain_reply(payload_t *payload)
{
    if (cat1_reading_follows(payload))
        payload_number(payload, hf_gain);
}

// clang-format off
#define MICROPHONE(operation) LATER_71(0x46, operation), .sub_name = "Microphone gain", .initiator = SENDER_MCU
#define SIDETONE(operation) LATER_71(0x47, operation), .sub_name = "Sidetone gain", .initiator = SENDER_MCU
#define CLIP(operation) LATER_71(0x49, operation), .sub_name = "Audio held in memory", .initiator = SENDER_MCU

static const command_t commands[] = {
    { .code = 0x71, .sub = SUB(0x27), .name = "Control playback", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = DECODER(decode_playback), .reply = DECODER(decode_playback_reply) },
    { .code = 0x71, .sub = SUB(0x28), .name = "Get playback state", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = FIELDS(&hf_state, &hf_result_zero_ok) },
    { .code = 0x71, .sub = SUB(0x2a), .name = "Playback notice", .initiator = SENDER_MODULE, .signature = IN_REQUEST,
      .request = FIELDS(&hf_event) },
    { .code = 0x72, .sub = SUB(0x87), .name = "Set volume", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = FIELDS_THEN(decode_volume, &hf_volume_kind), .reply = FIELDS(&hf_volume_kind, &hf_result_zero_ok) },

    { LATER_71(0x45), .name = "Online speech", .initiator = SENDER_MCU, .reply_ms = CAT1_NETWORK_REPLY_MS,
      .request = DECODER(decode_speech), .reply = FIELDS(&hf_result_zero_ok) },
    { MICROPHONE(0x00), .name = "Get microphone gain",
      .request = EMPTY, .reply = DECODER(decode_gain_reply) },
    { MICROPHONE(0x01), .name = "Set microphone gain",
      .request = DECODER(decode_microphone_gain), .reply = FIELDS(&hf_result_one_ok) },
    { SIDETONE(0x00), .name = "Get sidetone gain",
      .request = EMPTY, .reply = DECODER(decode_gain_reply) },
    { SIDETONE(0x01), .name = "Set sidetone gain",
      .request = DECODER(decode_sidetone_gain), .reply = FIELDS(&hf_result_one_ok) },
    { CLIP(0x01), .name = "Add audio clip",
      .request = FIELDS(&hf_clip, &hf_clip_format, &hf_clip_size, &hf_clip_offset, &hf_clip_data),
      .reply = FIELDS(&hf_result_zero_ok) },
    { CLIP(0x02), .name = "Delete audio clip",
      .request = FIELDS(&hf_clip), .reply = FIELDS(&hf_result_zero_ok) },
    { CLIP(0x03), .name = "Play audio clip",
      .request = FIELDS(&hf_clip, &hf_clip_output), .reply = FIELDS(&hf_result_zero_ok) },
    { CLIP(0x04), .name = "Stop audio clip",
      .request = FIELDS(&hf_clip), .reply = FIELDS(&hf_result_zero_ok) },
    { CLIP(0x05), .name = "Count audio clips",
      .request = EMPTY, .reply = FIELDS(&hf_clip_count) },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_volume_kind,
      { "Volume of", "mculink.tuya_cat1.audio.volume_kind", FT_UINT8, BASE_DEC, VALS(volume_kinds), 0, NULL, HFILL } },
    { &hf_volume,
      { "Volume", "mculink.tuya_cat1.audio.volume", FT_UINT8, BASE_DEC | BASE_UNIT_STRING, UNS(&spaced_percent), 0,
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
    { &hf_speech_operation,
      { "Operation (opt)", "mculink.tuya_cat1.speech.operation", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_speech_timeout,
      { "Timeout (timeout)", "mculink.tuya_cat1.speech.timeout", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_speech_text,
      { "Text (context)", "mculink.tuya_cat1.speech.text", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_gain, { "Gain", "mculink.tuya_cat1.audio.gain", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_clip, { "Clip", "mculink.tuya_cat1.audio.clip.id", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_clip_format, { "Format", "mculink.tuya_cat1.audio.clip.format", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_clip_size,
      { "Size", "mculink.tuya_cat1.audio.clip.size", FT_UINT16, BASE_DEC | BASE_UNIT_STRING, UNS(&units_byte_bytes), 0,
        NULL, HFILL } },
    { &hf_clip_offset, { "Offset", "mculink.tuya_cat1.audio.clip.offset", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_clip_data, { "Data", "mculink.tuya_cat1.audio.clip.data", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_clip_output,
      { "Output", "mculink.tuya_cat1.audio.clip.output", FT_UINT8, BASE_DEC, VALS(clip_outputs), 0, NULL, HFILL } },
    { &hf_clip_count, { "Clips", "mculink.tuya_cat1.audio.clip.count", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
};

const decoder_table_t cat1_audio = { COMMANDS(commands), REGISTERS(fields) };
