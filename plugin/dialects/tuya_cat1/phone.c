/* Cat.1's commands for calls and text messages.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_cat1/tables.h"
#include "payloads/clock.h"
#include "payloads/json_payload.h"
#include "payloads/status.h"
#include "support/text.h"

enum {
    INCOMING_CALL_MS = 3000, /* then the module hangs up */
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

static const value_string call_states[] = {
    { 0, "dialling" }, { 1, "idle" }, { 2, "call failed" }, { 3, "in a call" }, { 0, NULL },
};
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
    uint32_t result = payload_number_tree_only(payload, hf_result_zero_ok);

    if (!payload->stopped)
        payload_append_info(payload, "%s (%u)", result == 0 ? "success" : "failure", result);
}

/* Until one is set, export modules use UTF-8 and Chinese ones CP936, which GB18030 includes. */
static unsigned
sms_encoding(const payload_t *payload)
{
    const char *bytes = (const char *)payload_bytes(payload);
    int code = cat1_state(payload)->encoding_set - 1;

    if (code == SMS_LATIN1)
        return ENC_ISO_8859_1;
    if (code == SMS_UTF8 || code == SMS_CP936)
        return code == SMS_UTF8 ? ENC_UTF_8 : ENC_GB18030;
    return g_utf8_validate(wmem_strndup(payload->pool, bytes, payload_remaining(payload)), -1, NULL) ? ENC_UTF_8
                                                                                                     : ENC_GB18030;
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

/* A caller can withhold the number. */
static void
decode_caller(payload_t *payload)
{
    payload_text(payload, hf_call_number, payload_remaining(payload));
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x71, .sub = SUB(0x23, 0x00), .name = "Incoming call", .initiator = SENDER_MODULE,
      .signature = IN_BOTH, .reply_ms = INCOMING_CALL_MS,
      .request = DECODER(decode_caller), .reply = EMPTY },
    { .code = 0x71, .sub = SUB(0x23, 0x01), .name = "Dial", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = DECODER(decode_dial), .reply = FIELDS(&hf_result_one_ok) },
    { .code = 0x71, .sub = SUB(0x23, 0x02), .name = "Answer call", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_answer_reply) },
    { .code = 0x71, .sub = SUB(0x23, 0x03), .name = "Hang up", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = FIELDS(&hf_result_zero_ok) },
    /* The module also sends the reply unasked. */
    { .code = 0x71, .sub = SUB(0x23, 0x04), .name = "Get call state", .reply_name = "Call state",
      .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = FIELDS(&hf_call_state) },
    { .code = 0x71, .sub = SUB(0x24, 0x00), .name = "Incoming SMS", .initiator = SENDER_MODULE, .signature = IN_BOTH,
      .request = DECODER(decode_sms), .reply = FIELDS(&hf_result_one_ok) },
    { .code = 0x71, .sub = SUB(0x24, 0x01), .name = "Send SMS", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = DECODER(decode_sms), .reply = FIELDS(&hf_result_one_ok) },
    { .code = 0x71, .sub = SUB(0x24, 0x02), .name = "Set SMS encoding", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = DECODER(decode_encoding), .reply = DECODER(decode_encoding_reply) },
    { .code = 0x72, .sub = SUB(0x94), .name = "Switch VoLTE", .initiator = SENDER_MCU, .signature = IN_BOTH,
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
};

const decoder_table_t cat1_phone = { COMMANDS(commands), REGISTERS(fields) };
