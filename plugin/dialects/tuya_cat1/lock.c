/* Cat.1's commands for door locks: passwords, the keypad, and the time with its zone.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_cat1/tables.h"
#include "dialects/tuya_passwords.h"
#include "payloads/clock.h"

enum {
    UNIX_TIME_LENGTH = 4,
};

static lock_fields_t lock_fields;
static int hf_keypad_base = -1;
static int hf_keypad_first = -1;
static int hf_zone_is_known = -1;
static int hf_zone_side = -1;
static int hf_zone_hours = -1;
static int hf_has_dst = -1;
static int hf_dst_start = -1;
static int hf_dst_end = -1;

static const value_string zone_sides[] = { { 0, "east of Greenwich" }, { 1, "west of Greenwich" }, { 0, NULL } };

/* Low-power locks have 14, 16 and 17 too. Only the version tells them apart: their MCUs send 00. */
static void
weigh_version(payload_t *payload)
{
    if (payload->frame->version != 0 || payload->state->mcu_sends_version)
        payload_evidence(payload, EVIDENCE_COMMAND,
                         wmem_strdup_printf(payload->pool, "it has command %02x, %s", payload->frame->command,
                                            payload->message->command->name));
    else
        payload_doubt(payload);
}

/* A capture may have missed the 17, so without one every form is tried. */
static void
decode_password_list(payload_t *payload)
{
    bool keypad_is_set = cat1_state(payload)->keypad_is_set;
    password_list_t list = { .hf = &lock_fields,
                             .first_form = keypad_is_set ? LENGTH_IN_EACH : LENGTH_BEFORE_PACKET,
                             .last_form = LENGTH_AFTER_PACKET,
                             .forms_in_words = keypad_is_set ? "the layout that follows command 17" : "either layout",
                             .max_count = 10,
                             .max_number = 50 };

    lock_password_list(payload, &list);
}

static void
decode_offline_password(payload_t *payload)
{
    lock_offline_password(payload, &lock_fields);
    weigh_version(payload);
}

static void
decode_offline_password_reply(payload_t *payload)
{
    lock_offline_password_reply(payload, &lock_fields);
}

static void
decode_keypad(payload_t *payload)
{
    uint32_t base = payload_number_within(payload, hf_keypad_base, 4, 10);

    /* Ten keys are all the digits, so they cannot start at 1. */
    payload_number_within(payload, hf_keypad_first, 0, base == 10 ? 0 : 1);
    weigh_version(payload);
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

    if (!is_known) {
        payload_unused_number(payload, hf_zone_side);
        payload_unused_number(payload, hf_zone_hours);
        return;
    }

    bool is_west = payload_number_tree_only(payload, hf_zone_side);
    uint32_t hours = payload_number_tree_only(payload, hf_zone_hours);
    payload_check_limits(payload, hf_zone_hours, hours, 0, 14);
    if (!payload->stopped)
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
    { .code = 0x14, .name = "Get temporary passwords", .initiator = SENDER_MCU, .signature = IN_REPLY,
      .reply_repeats = true, .reply_ms = CAT1_NETWORK_REPLY_MS,
      .request = DECODER(weigh_version), .reply = DECODER(decode_password_list) },
    { .code = 0x16, .name = "Check offline password", .initiator = SENDER_MCU, .signature = IN_REPLY,
      .request = DECODER(decode_offline_password), .reply = DECODER(decode_offline_password_reply) },
    { .code = 0x17, .name = "Set password base", .initiator = SENDER_MCU, .after = ROLE_PRODUCT,
      .request = DECODER(decode_keypad), .reply = DECODER(decode_keypad_reply) },
    { .code = 0x1b, .name = "Get Unix time", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_unix_time) },
};
// clang-format on

static hf_register_info fields[] = {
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

static void
register_lock_fields(int proto)
{
    lock_fields_register(proto, &lock_fields);
}

const decoder_table_t cat1_lock = { COMMANDS(commands), REGISTERS(fields), .register_more = register_lock_fields };
