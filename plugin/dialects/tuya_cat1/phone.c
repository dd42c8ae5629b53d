/* Cat.1's commands for calls and text messages.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_cat1/tables.h"
#include "payloads/clock.h"
#include "payloads/json_payload.h"
#include "support/text.h"

enum {
    INCOMING_CALL_MS = 3000, /* then the module hangs up */
    CALL_FAILED = 2,
    SMS_LATIN1 = 0,
    SMS_UTF8 = 1,
    SMS_CP936 = 5,
};

static int hf_call_number = -1;
static int hf_call_state = -1;
static int hf_sms_number = -1;
static int hf_sms_time = -1;
static int hf_sms_text = -1;
static int hf_sms_encoding = -1;
static int hf_dtmf_key = -1;
static int hf_mute_target = -1;
static int hf_mute_switch = -1;

static const value_string call_states[] = {
    { 0, "dialling" }, { 1, "idle" }, { CALL_FAILED, "call failed" }, { 3, "in a call" }, { 0, NULL },
};
static const value_string dtmf_keys[] = {
    { 0, "key 0" },  { 1, "key 1" },  { 2, "key 2" },  { 3, "key 3" },  { 4, "key 4" },  { 5, "key 5" },
    { 6, "key 6" },  { 7, "key 7" },  { 8, "key 8" },  { 9, "key 9" },  { 10, "key A" }, { 11, "key B" },
    { 12, "key C" }, { 13, "key D" }, { 14, "key #" }, { 15, "key *" }, { 0, NULL },
};
static const value_string mute_targets[] = { { 0, "SMS" }, { 1, "ringing" }, { 2, "call" }, { 0, NULL } };
static const value_string encodings[] = {
    { SMS_LATIN1, "ISO 8859-1" },
    { SMS_UTF8, "UTF-8" },
    { SMS_CP936, "CP936 (GB2312)" },
    { 0, NULL },
};

static void
decode_dial(payload_t *payload)
{
    /* This tells the request from its reply, whose result is no printable character. */
    bool is_text = g_ascii_isprint(payload_peek(payload, 0, 1));

    payload_text(payload, hf_call_number, MAX(payload_remaining(payload), 1));
    if (!is_text)
        payload_reject(payload, "The phone number should be text");
}

/* The vendor's documents disagree on which value means success, so the summary has the byte too. */
static void
decode_answer_reply(payload_t *payload)
{
    uint32_t result = payload_number_tree_only(payload, hf_result_one_fails);

    if (!payload->stopped)
        payload_append_info(payload, "%s (%u)", result == 0 ? "success" : "failure", result);
}

/* In GB2312, both bytes of a character are from a1 to fe. */
static bool
is_gb2312(const char *text)
{
    for (const uint8_t *at = (const uint8_t *)text; *at; at++) {
        if (*at >= 0x80 && (at[0] < 0xa1 || *++at < 0xa1))
            return false;
    }
    return true;
}

/* The letters that messages in Latin, Greek, Cyrillic and Hebrew commonly have, beyond ASCII. Returns which of these
 * alphabets has the character, from 1, or else 0. */
static size_t
alphabet_of(gunichar character)
{
    static const struct {
        gunichar first, last;
    } alphabets[] = { { 0x00c0, 0x021b }, { 0x0386, 0x03ce }, { 0x0400, 0x045f }, { 0x05d0, 0x05ea } };

    for (size_t i = 0; i < array_length(alphabets) && g_unichar_isalpha(character); i++) {
        if (character >= alphabets[i].first && character <= alphabets[i].last)
            return i + 1;
    }
    return 0;
}

/* 682 common GB2312 characters are valid UTF-8 too: d7b4 ccac is "state" in Chinese, or a Hebrew mark and a combining
 * accent. Real UTF-8 shows by a sequence of three bytes, or by letters of one alphabet. A sign of Latin-1 counts for
 * neither where it touches an ASCII letter or digit, as in "25°C". */
static bool
is_likely_utf8(const char *text)
{
    size_t alphabet = 0;
    bool is_one_alphabet = true;

    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);

        if (character >= 0x800)
            return true;
        if (character < 0x80)
            continue;

        bool touches_ascii = (at > text && g_ascii_isalnum(at[-1])) || g_ascii_isalnum(at[2]);
        if (character < 0xc0 && touches_ascii)
            continue;
        alphabet = alphabet ? alphabet : alphabet_of(character);
        is_one_alphabet &= alphabet != 0 && alphabet == alphabet_of(character);
    }
    return is_one_alphabet;
}

/* Until one is set, export modules use UTF-8 and Chinese ones CP936, which GB18030 includes. */
static unsigned
sms_encoding(const payload_t *payload)
{
    const char *text = wmem_strndup(payload->pool, (const char *)payload_bytes(payload), payload_remaining(payload));
    int code = cat1_state(payload)->encoding_set - 1;

    if (code == SMS_LATIN1)
        return ENC_ISO_8859_1;
    if (code == SMS_UTF8)
        return ENC_UTF_8;
    if (code == SMS_CP936 || !g_utf8_validate(text, -1, NULL))
        return ENC_GB18030;
    return is_gb2312(text) && !is_likely_utf8(text) ? ENC_GB18030 : ENC_UTF_8;
}

/* As in "2021-3-29 16:58", perhaps with seconds. Returns NULL for any other text, and for an impossible date. */
static GDateTime *
parse_sms_time(const char *text)
{
    g_auto(GStrv) parts = g_strsplit_set(text, "- :", 0);
    unsigned count = g_strv_length(parts);
    uint64_t numbers[6] = { 0 };

    if (count < 5 || count > array_length(numbers))
        return NULL;
    for (unsigned i = 0; i < count; i++) {
        if (!g_ascii_string_to_unsigned(parts[i], 10, i == 0 ? 1970 : 0, 9999, &numbers[i], NULL))
            return NULL;
    }
    return g_date_time_new_utc((int)numbers[0], (int)numbers[1], (int)numbers[2], (int)numbers[3], (int)numbers[4],
                               (double)numbers[5]);
}

static void
show_sms_time(payload_t *payload, const json_node_t *value)
{
    g_autoptr(GDateTime) time = parse_sms_time(value->text);

    payload_json_add_text(payload, hf_sms_time, value, value->text);
    if (!time) {
        payload_fault(payload, FAULT_BAD_DATE, "The time %s should be a date such as 2021-3-29 16:58",
                      text_quoted(payload->pool, value->text));
        return;
    }

    g_autofree char *label = g_date_time_format(time, "%F %T");
    nstime_t seconds = { .secs = (time_t)g_date_time_to_unix(time) };
    if (payload->tree)
        proto_item_set_generated(
            proto_tree_add_time_format_value(payload->tree, hf_time_local, payload->tvb, 0, 0, &seconds, "%s", label));
}

static void
show_sms_text(payload_t *payload, const json_node_t *value)
{
    payload_json_add_text(payload, hf_sms_text, value, value->text);
    payload_append_info(payload, "%s", text_quoted(payload->pool, value->text));
}

static void
decode_sms(payload_t *payload)
{
    static const json_key_t keys[] = {
        { .name = "n", .hf = &hf_sms_number, .in_info = true },
        { .name = "t", .show = show_sms_time },
        { .name = "c", .show = show_sms_text },
        { 0 },
    };

    if (!payload_json_or_text(payload, keys, sms_encoding(payload)))
        payload_reject(payload, "The message should be a JSON object");
}

static void
decode_encoding(payload_t *payload)
{
    uint32_t code = payload_number(payload, hf_sms_encoding);
    cat1_state_t *state = payload->stopped ? NULL : payload_learn_dialect_state(payload);

    if (state)
        state->encoding_asked = (uint8_t)(code + 1);
}

static void
decode_encoding_reply(payload_t *payload)
{
    bool is_set = payload_number(payload, hf_result_one_ok) == 1;
    cat1_state_t *state = payload_learn_dialect_state(payload);

    if (state && is_set)
        state->encoding_set = state->encoding_asked;
}

static void
decode_call_state(payload_t *payload)
{
    if (payload_number(payload, hf_call_state) == CALL_FAILED)
        payload_outcome(payload, 1, false);
}

/* A caller can withhold the number. */
static void
decode_caller(payload_t *payload)
{
    payload_text(payload, hf_call_number, payload_remaining(payload));
}

// clang-format off
#define CALL(operation) .code = 0x71, .sub = SUB(0x23, operation), .sub_name = "Phone call"
#define SMS(operation) .code = 0x71, .sub = SUB(0x24, operation), .sub_name = "SMS"

static const command_t commands[] = {
    { CALL(0x00), .name = "Incoming call", .initiator = SENDER_MODULE,
      .signature = IN_BOTH, .reply_ms = INCOMING_CALL_MS,
      .request = DECODER(decode_caller), .reply = EMPTY },
    { CALL(0x01), .name = "Dial", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = DECODER(decode_dial), .reply = FIELDS(&hf_result_one_ok) },
    { CALL(0x02), .name = "Answer call", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_answer_reply) },
    { CALL(0x03), .name = "Hang up", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = FIELDS(&hf_result_one_fails) },
    /* The module also sends the reply unasked. */
    { CALL(0x04), .name = "Get call state", .reply_name = "Call state",
      .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_call_state) },
    { SMS(0x00), .name = "Incoming SMS", .initiator = SENDER_MODULE, .signature = IN_BOTH,
      .request = DECODER(decode_sms), .reply = FIELDS(&hf_result_one_ok) },
    { SMS(0x01), .name = "Send SMS", .initiator = SENDER_MCU, .signature = IN_BOTH, .reply_ms = CAT1_NETWORK_REPLY_MS,
      .request = DECODER(decode_sms), .reply = FIELDS(&hf_result_one_ok) },
    { SMS(0x02), .name = "Set SMS encoding", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = DECODER(decode_encoding), .reply = DECODER(decode_encoding_reply) },
    { .code = 0x72, .sub = SUB(0x94), .name = "Switch VoLTE", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = FIELDS(&hf_cat1_switch), .reply = FIELDS(&hf_result_one_ok) },

    /* The only sub-command that means one thing under 71 and another under 72 */
    { .code = 0x71, .sub = SUB(0x95), .name = "DTMF key heard", .initiator = SENDER_MODULE, .signature = IN_BOTH,
      .request = FIELDS(&hf_dtmf_key) },
    { .code = 0x72, .sub = SUB(0x95), .name = "Send DTMF key", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = FIELDS(&hf_dtmf_key), .reply = FIELDS(&hf_result_one_ok) },
    { LATER_72(0x97), .name = "Mute", .initiator = SENDER_MCU,
      .request = FIELDS(&hf_mute_target, &hf_mute_switch), .reply = FIELDS(&hf_mute_target, &hf_result_one_ok) },
    { LATER_72(0x99), .name = "Switch DTMF detection", .initiator = SENDER_MCU,
      .request = FIELDS(&hf_cat1_switch), .reply = FIELDS(&hf_result_one_ok) },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_call_number,
      { "Phone number", "mculink.tuya_cat1.call.number", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_call_state,
      { "Call state", "mculink.tuya_cat1.call.state", FT_UINT8, BASE_DEC, VALS(call_states), 0, NULL, HFILL } },
    { &hf_sms_number,
      { "Phone number (n)", "mculink.tuya_cat1.sms.number", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_sms_time,
      { "Time (t)", "mculink.tuya_cat1.sms.time_text", FT_STRING, BASE_NONE, NULL, 0,
        "As the module wrote it; mculink.time.local has it as a time", HFILL } },
    { &hf_sms_text, { "Message (c)", "mculink.tuya_cat1.sms.text", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_sms_encoding,
      { "Encoding", "mculink.tuya_cat1.sms.encoding", FT_UINT8, BASE_DEC, VALS(encodings), 0, NULL, HFILL } },
    { &hf_dtmf_key, { "DTMF key", "mculink.tuya_cat1.dtmf.key", FT_UINT8, BASE_DEC, VALS(dtmf_keys), 0, NULL, HFILL } },
    { &hf_mute_target,
      { "Sound of", "mculink.tuya_cat1.mute.target", FT_UINT8, BASE_DEC, VALS(mute_targets), 0, NULL, HFILL } },
    { &hf_mute_switch,
      { "Switch", "mculink.tuya_cat1.mute.switch", FT_UINT8, BASE_DEC, NULL, 0, "Which value mutes is not confirmed",
        HFILL } },
};

const decoder_table_t cat1_phone = { COMMANDS(commands), REGISTERS(fields) };
