/* The commands with which a low-power lock fetches and checks passwords.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_lowpower/locks.h"
#include "dialects/tuya_lowpower/records.h"
#include "dialects/tuya_passwords.h"
#include "payloads/clock.h"
#include "payloads/status.h"

enum {
    DATE_LENGTH = 6,
    DYNAMIC_LENGTH = 8,
};

static int hf_administrators = -1;
static int hf_dynamic_result = -1;

static lock_fields_t lock_fields;

static const result_t dynamic_results[] = {
    { 0, "accepted", true },
    { 1, "rejected", false },
    { 2, "not activated", false },
    { 3, "wrong length", false },
    { 0 },
};

static void
decode_single_password(payload_t *payload)
{
    if (payload_number(payload, hf_result_one_ok) != 1) {
        payload_undecoded(payload);
        return;
    }
    payload_date(payload, (date_form_t){ .hf = lock_fields.valid_until, .base_year = 2000 });
    payload_secret_text(payload, lock_fields.text, payload_remaining(payload));
}

/* Out of step, a password would pass for a date or a length, which an expert item would then quote. */
static bool
dynamic_password_fills(const payload_t *payload)
{
    int ahead = DATE_LENGTH + DYNAMIC_LENGTH;
    int count = (int)payload_peek(payload, ahead++, 1);

    if (count > 0)
        ahead += 1 + count * (int)payload_peek(payload, ahead, 1);
    return ahead == payload_remaining(payload);
}

static void
decode_dynamic_password(payload_t *payload)
{
    payload_mark_secret(payload);
    if (!dynamic_password_fills(payload)) {
        payload_fault(payload, FAULT_BAD_LENGTH, "The passwords do not fill the payload");
        payload_undecoded(payload);
        return;
    }
    payload_date(payload, (date_form_t){ .hf = hf_time_utc, .base_year = 2000 });
    payload_text_tree_only(payload, lock_fields.text, DYNAMIC_LENGTH);

    uint32_t count = payload_number_tree_only(payload, hf_administrators);
    uint32_t length = count > 0 ? payload_number_tree_only(payload, lock_fields.length) : 0;
    for (uint32_t i = 0; i < count; i++)
        payload_text_tree_only(payload, lock_fields.text, (int)length);
}

static void
read_list(payload_t *payload, list_form_t form)
{
    lock_password_list(payload,
                       &(password_list_t){ &lock_fields, form, form, .forms_in_words = "this command's layout" });
}

static void
decode_plain_list(payload_t *payload)
{
    read_list(payload, LENGTH_ALONE);
}

static void
decode_list_with_schedules(payload_t *payload)
{
    read_list(payload, LENGTH_BEFORE_PACKET);
}

static void
decode_offline_password(payload_t *payload)
{
    lock_offline_password(payload, &lock_fields);
}

static void
decode_offline_password_reply(payload_t *payload)
{
    lock_offline_password_reply(payload, &lock_fields);
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x11, .name = "Get one temporary password", .initiator = SENDER_MCU, FROM_CLOUD, .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_single_password) },
    { .code = 0x12, .name = "Check dynamic password", .initiator = SENDER_MCU, .signature = IN_REQUEST,
      .request = DECODER(decode_dynamic_password), .reply = FIELDS(&hf_dynamic_result) },
    { .code = 0x13, .name = "Get temporary passwords without schedules", .initiator = SENDER_MCU, FROM_CLOUD,
      .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_plain_list) },
    { .code = 0x14, .name = "Get temporary passwords", .initiator = SENDER_MCU, FROM_CLOUD, .reply_repeats = true,
      .signature = IN_REQUEST,
      .request = EMPTY, .reply = DECODER(decode_list_with_schedules) },
    { .code = 0x16, .name = "Check offline password", .initiator = SENDER_MCU, .signature = IN_REQUEST,
      .request = DECODER(decode_offline_password), .reply = DECODER(decode_offline_password_reply) },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_administrators,
      { "Administrator passwords", "mculink.tuya_lowpower.password.administrators", FT_UINT8, BASE_DEC, NULL, 0, NULL,
        HFILL } },
};

static void
register_lock_fields(int proto)
{
    lock_fields_register(proto, &lock_fields);
}

const decoder_table_t tuya_lowpower_passwords = { COMMANDS(commands), REGISTERS(fields),
                                                  RESULTS({ &hf_dynamic_result, dynamic_results }),
                                                  .register_more = register_lock_fields };
