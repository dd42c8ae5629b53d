/* Cat.1's commands for door locks: passwords, the keypad, and the time with its zone.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_cat1/passwords.h"
#include "dialects/tuya_cat1/tables.h"
#include "payloads/clock.h"
#include "payloads/status.h"

enum {
    DATE_LENGTH = 6,
    UNIX_TIME_LENGTH = 4,
};

static int hf_password_kind = -1;
static int hf_decoded_length = -1;
static int hf_decoded = -1;
static int hf_keypad_base = -1;
static int hf_keypad_first = -1;
static int hf_zone_is_known = -1;
static int hf_zone_side = -1;
static int hf_zone_hours = -1;
static int hf_has_dst = -1;
static int hf_dst_start = -1;
static int hf_dst_end = -1;

static const value_string password_kinds[] = {
    { 0, "time-limited password" },
    { 1, "one-time password" },
    { 2, "clearing password" },
    { 0, NULL },
};
static const value_string zone_sides[] = { { 0, "east of Greenwich" }, { 1, "west of Greenwich" }, { 0, NULL } };

/* Whether a length byte, `ahead` of the cursor, counts the rest of the payload. If not, nothing more is read:
 * out of step, a secret would pass for a date or a length, which an expert item would then quote. */
static bool
secret_is_in_place(payload_t *payload, int ahead, const char *what)
{
    if (payload_remaining(payload) == ahead + 1 + (int)payload_peek(payload, ahead, 1))
        return true;
    payload_fault(payload, FAULT_BAD_LENGTH, "The length of %s does not match the payload", what);
    payload_undecoded(payload);
    return false;
}

static void
read_digits(payload_t *payload, int length)
{
    char *text = wmem_alloc0(payload->pool, (size_t)length + 1);
    bool are_digits = true;

    for (int i = 0; i < length; i++) {
        uint8_t byte = payload_bytes(payload)[i];

        text[i] = (char)(byte <= 9 ? '0' + byte : g_ascii_isprint(byte) ? byte : '?');
        are_digits &= byte <= 9;
    }
    payload_rendered(payload, hf_cat1_password, length, text);
    if (!are_digits)
        payload_fault(payload, FAULT_BAD_VALUE, "The password's digits should be the bytes 0 to 9, not ASCII");
}

static void
decode_offline_password(payload_t *payload)
{
    if (!secret_is_in_place(payload, DATE_LENGTH, "the password"))
        return;
    payload_date(payload, (date_form_t){ .hf = hf_time_utc, .base_year = 2000 });
    read_digits(payload, (int)payload_number_tree_only(payload, hf_cat1_password_length));
}

static void
decode_offline_password_reply(payload_t *payload)
{
    if (payload_number(payload, hf_result_zero_ok) != 0 || payload->stopped ||
        !secret_is_in_place(payload, 1, "the decoded data"))
        return;
    payload_number(payload, hf_password_kind);
    payload_field(payload, hf_decoded, (int)payload_number_tree_only(payload, hf_decoded_length), ENC_NA);
}

static void
decode_keypad(payload_t *payload)
{
    cat1_number_within(payload, hf_keypad_base, 4, 10);
    cat1_number_within(payload, hf_keypad_first, 0, 1);
    /* Low-power locks have a 17 too, and send version 00. */
    if (payload->frame->version != 0)
        payload_evidence(payload, EVIDENCE_COMMAND, "it has command 17, Set password base");
}

static void
decode_keypad_reply(payload_t *payload)
{
    bool is_set = payload_number(payload, hf_result_zero_ok) == 0 && !payload->stopped;
    cat1_state_t *state = is_set ? payload_learn_dialect_state(payload) : NULL;

    if (state)
        state->keypad_is_set = true;
}

static void
read_zone(payload_t *payload)
{
    bool is_known = payload_number_tree_only(payload, hf_zone_is_known);
    bool is_west = payload_number_tree_only(payload, hf_zone_side);
    uint32_t hours = payload_number_tree_only(payload, hf_zone_hours);

    if (is_known && !payload->stopped)
        payload_append_info(payload, "zone UTC%c%u", is_west ? '-' : '+', hours);
}

static void
read_daylight_saving(payload_t *payload)
{
    if (!payload_number_tree_only(payload, hf_has_dst)) {
        cat1_filler(payload, 2 * UNIX_TIME_LENGTH);
        return;
    }
    payload_unix_time(payload, hf_dst_start, true);
    payload_unix_time(payload, hf_dst_end, true);
}

static void
decode_unix_time(payload_t *payload)
{
    if (payload_number(payload, hf_result_one_ok) == 1)
        payload_unix_time(payload, hf_time_utc, false);
    else if (payload_remaining(payload) > 0)
        cat1_filler(payload, UNIX_TIME_LENGTH);
    else
        return;
    read_zone(payload);
    read_daylight_saving(payload);
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x14, .name = "Get temporary passwords", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .reply_repeats = true,
      .request = EMPTY, .reply = DECODER(cat1_decode_password_list) },
    { .code = 0x16, .name = "Check offline password", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = DECODER(decode_offline_password), .reply = DECODER(decode_offline_password_reply) },
    /* No signature, since low-power locks have a 17 too. */
    { .code = 0x17, .name = "Set password base", .initiator = SENDER_MCU, .after = ROLE_PRODUCT,
      .request = DECODER(decode_keypad), .reply = DECODER(decode_keypad_reply) },
    { .code = 0x1b, .name = "Get Unix time", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_unix_time) },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_password_kind,
      { "Kind of password", "mculink.tuya_cat1.password.kind", FT_UINT8, BASE_DEC, VALS(password_kinds), 0, NULL,
        HFILL } },
    { &hf_decoded_length,
      { "Decoded length", "mculink.tuya_cat1.password.decoded_length", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_decoded,
      { "Decoded data", "mculink.tuya_cat1.password.decoded", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_keypad_base,
      { "Base", "mculink.tuya_cat1.keypad.base", FT_UINT8, BASE_DEC, NULL, 0, "How many digit keys there are",
        HFILL } },
    { &hf_keypad_first,
      { "First digit", "mculink.tuya_cat1.keypad.first_digit", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_zone_is_known,
      { "Time zone known", "mculink.tuya_cat1.zone.known", FT_BOOLEAN, BASE_NONE, TFS(&tfs_yes_no), 0, NULL, HFILL } },
    { &hf_zone_side,
      { "Time zone side", "mculink.tuya_cat1.zone.side", FT_UINT8, BASE_DEC, VALS(zone_sides), 0, NULL, HFILL } },
    { &hf_zone_hours,
      { "Time zone", "mculink.tuya_cat1.zone.hours", FT_UINT8, BASE_DEC | BASE_UNIT_STRING, UNS(&units_hour_hours), 0,
        NULL, HFILL } },
    { &hf_has_dst,
      { "Has daylight saving", "mculink.tuya_cat1.dst", FT_BOOLEAN, BASE_NONE, TFS(&tfs_yes_no), 0, NULL, HFILL } },
    { &hf_dst_start,
      { "Daylight saving starts", "mculink.tuya_cat1.dst.start", FT_ABSOLUTE_TIME, ABSOLUTE_TIME_UTC, NULL, 0, NULL,
        HFILL } },
    { &hf_dst_end,
      { "Daylight saving ends", "mculink.tuya_cat1.dst.end", FT_ABSOLUTE_TIME, ABSOLUTE_TIME_UTC, NULL, 0, NULL,
        HFILL } },
};

const decoder_table_t cat1_lock = { COMMANDS(commands), REGISTERS(fields) };
