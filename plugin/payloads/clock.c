/* Dates and times.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/clock.h"

#include "payloads/status.h"

int hf_time_utc = -1;
int hf_time_local = -1;
int hf_weekday = -1;
int hf_time_raw = -1;

static const value_string weekdays[] = {
    { 1, "Monday" }, { 2, "Tuesday" },  { 3, "Wednesday" }, { 4, "Thursday" },
    { 5, "Friday" }, { 6, "Saturday" }, { 7, "Sunday" },    { 0, NULL },
};

/* Wireshark would label a wall-clock time as UTC, so the label is our own. */
static void
add_time(payload_t *payload, int hf, int length, GDateTime *time, bool is_quiet)
{
    if (payload->tree || payload->summary) {
        nstime_t value = { .secs = (time_t)g_date_time_to_unix(time),
                           .nsecs = g_date_time_get_microsecond(time) * 1000 };
        char *formatted = g_date_time_format(time, hf == hf_time_local ? "%F %T" : "%F %T UTC");
        const char *text = wmem_strdup(payload->pool, formatted);

        g_free(formatted);
        payload->item = proto_tree_add_time_format_value(
            payload->tree, hf, payload->tvb, payload_tvb_offset(payload, payload->offset), length, &value, "%s", text);
        if (!is_quiet)
            payload_append_info(payload, "%s", text);
    }
    payload->offset += length;
    g_date_time_unref(time);
}

void
payload_date(payload_t *payload, date_form_t form)
{
    int year_width = form.base_year ? 1 : 2;
    int length = year_width + 5;

    if (!payload_need(payload, length, "the date"))
        return;

    int year = form.base_year + (int)payload_peek(payload, 0, year_width);
    const uint8_t *rest = payload_bytes(payload) + year_width;
    GDateTime *time = form.is_unset ? NULL : g_date_time_new_utc(year, rest[0], rest[1], rest[2], rest[3], rest[4]);
    if (time) {
        add_time(payload, form.hf, length, time, form.is_quiet);
        return;
    }

    payload_field(payload, hf_time_raw, length, ENC_NA);
    if (!form.is_unset)
        payload_fault(payload, FAULT_BAD_DATE, "Impossible date: %04d-%02u-%02u %02u:%02u:%02u", year, rest[0], rest[1],
                      rest[2], rest[3], rest[4]);
}

void
payload_unix_time(payload_t *payload, int hf, bool is_quiet)
{
    if (payload_need(payload, 4, proto_registrar_get_name(hf)))
        add_time(payload, hf, 4, g_date_time_new_from_unix_utc(payload_peek(payload, 0, 4)), is_quiet);
}

bool
payload_unix_time_digits(payload_t *payload)
{
    const int length = 13;
    int64_t milliseconds = 0;

    for (int i = 0; i < length; i++) {
        int digit = g_ascii_digit_value((char)payload_peek(payload, i, 1));

        if (digit < 0)
            return false;
        milliseconds = milliseconds * 10 + digit;
    }

    g_autoptr(GDateTime) epoch = g_date_time_new_from_unix_utc(0);
    add_time(payload, hf_time_utc, length, g_date_time_add(epoch, milliseconds * G_TIME_SPAN_MILLISECOND), false);
    return true;
}

void
payload_weekday(payload_t *payload)
{
    uint32_t weekday = payload_peek(payload, 0, 1);

    if (try_val_to_str(weekday, weekdays))
        payload_number(payload, hf_weekday);
    else if (payload_field(payload, hf_weekday, 1, ENC_NA))
        payload_fault(payload, FAULT_BAD_DATE, "Weekday %u should be from 1 to 7", weekday);
}

void
payload_weekday_from_zero(payload_t *payload)
{
    if (payload_remaining(payload) == 0 || payload_peek(payload, 0, 1) != 0) {
        payload_weekday(payload);
        return;
    }
    if (payload->tree)
        payload->item = proto_tree_add_uint(payload->tree, hf_weekday, payload->tvb,
                                            payload_tvb_offset(payload, payload->offset), 1, G_DATE_SUNDAY);
    payload->offset++;
    payload_append_info_str(payload, val_to_str_const(G_DATE_SUNDAY, weekdays, ""));
}

/* Returns whether the module had a time to give. */
static bool
read_result_and_date(payload_t *payload, int hf)
{
    bool is_set = payload_number(payload, hf_result_one_ok) == 1;

    if (is_set || payload_remaining(payload) > 0)
        payload_date(payload, (date_form_t){ .hf = hf, .base_year = 2000, .is_unset = !is_set });
    return is_set;
}

void
decode_utc_reply(payload_t *payload)
{
    read_result_and_date(payload, hf_time_utc);
}

void
decode_local_time_reply(payload_t *payload)
{
    if (read_result_and_date(payload, hf_time_local))
        payload_weekday(payload);
    else if (payload_remaining(payload) > 0)
        payload_unused_number(payload, hf_weekday);
}

static hf_register_info fields[] = {
    { &hf_time_utc, { "Time", "mculink.time.utc", FT_ABSOLUTE_TIME, ABSOLUTE_TIME_UTC, NULL, 0, NULL, HFILL } },
    { &hf_time_local,
      { "Local time", "mculink.time.local", FT_ABSOLUTE_TIME, ABSOLUTE_TIME_UTC, NULL, 0,
        "The device's wall-clock time; filters treat it as UTC", HFILL } },
    { &hf_weekday, { "Weekday", "mculink.time.weekday", FT_UINT8, BASE_DEC, VALS(weekdays), 0, NULL, HFILL } },
    { &hf_time_raw,
      { "No valid time", "mculink.time.raw", FT_BYTES, BASE_NONE, NULL, 0, "Filler, or an impossible date", HFILL } },
};

const decoder_table_t clock_table = { REGISTERS(fields) };
