/* The passwords of door locks, which Tuya Cat.1 and Tuya low-power lay out alike.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_passwords.h"

#include "payloads/clock.h"
#include "payloads/status.h"
#include "payloads/values.h"

enum {
    DATE_LENGTH = 6,
    ENTRY_HEAD_LENGTH = 15, /* number, uses, state and two dates */
    SCHEDULE_LENGTH = 6,
    MAX_SCHEDULES = 3,
    ID_BASE = 900,
    MORE_FOLLOWS = 0x80,
};

static const value_string password_kinds[] = {
    { 0, "time-limited password" },
    { 1, "one-time password" },
    { 2, "clearing password" },
    { 0, NULL },
};
static const value_string uses[] = { { 0, "unlimited" }, { 1, "once" }, { 0, NULL } };
static const value_string states[] = { { 0, "valid" }, { 1, "deleted" }, { 0, NULL } };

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
read_digits(payload_t *payload, lock_fields_t *hf, int length)
{
    char *text = wmem_alloc0(payload->pool, (size_t)length + 1);
    bool are_digits = true;

    for (int i = 0; i < length; i++) {
        uint8_t byte = payload_bytes(payload)[i];

        text[i] = (char)(byte <= 9 ? '0' + byte : g_ascii_isprint(byte) ? byte : '?');
        are_digits &= byte <= 9;
    }
    payload_rendered(payload, hf->text, length, text);
    if (!are_digits)
        payload_fault(payload, FAULT_BAD_VALUE, "The password's digits should be the bytes 0 to 9, not ASCII");
}

void
lock_offline_password(payload_t *payload, lock_fields_t *hf)
{
    payload_mark_secret(payload);
    if (!secret_is_in_place(payload, DATE_LENGTH, "the password"))
        return;
    payload_date(payload, (date_form_t){ .hf = hf_time_utc, .base_year = 2000 });
    read_digits(payload, hf, (int)payload_number_tree_only(payload, hf->length));
}

void
lock_offline_password_reply(payload_t *payload, lock_fields_t *hf)
{
    if (payload_number(payload, hf_result_zero_ok) != 0 || payload->stopped ||
        !secret_is_in_place(payload, 1, "the decoded data"))
        return;
    payload_number(payload, hf->kind);

    int length = (int)payload_number_tree_only(payload, hf->decoded_length);
    if (payload_field(payload, hf->decoded, length, ENC_NA) && length > 0)
        payload_mark_secret(payload);
}

/* With the cursor past the count. */
static bool
fills(const payload_t *payload, list_form_t form, uint32_t count)
{
    int length = (int)payload_peek(payload, form == LENGTH_AFTER_PACKET ? 1 : 0, 1);
    int ahead = form == LENGTH_BEFORE_PACKET || form == LENGTH_AFTER_PACKET ? 2 : 1;

    for (uint32_t i = 0; i < count; i++) {
        if (form == LENGTH_IN_EACH)
            length = (int)payload_peek(payload, ahead++, 1);
        ahead += ENTRY_HEAD_LENGTH + length;
        if (form != LENGTH_ALONE)
            ahead += 1 + SCHEDULE_LENGTH * (int)payload_peek(payload, ahead, 1);
    }
    return ahead == payload_remaining(payload);
}

static const char *
read_time_of_day(payload_t *payload, int hf_hour, int hf_minute, bool is_used)
{
    uint32_t hour = payload_number_tree_only(payload, hf_hour);
    uint32_t minute = payload_number_tree_only(payload, hf_minute);
    const char *text = wmem_strdup_printf(payload->pool, "%02u:%02u", hour, minute);

    if (is_used && (minute > 59 || hour * 60 + minute > 24 * 60))
        payload_fault(payload, FAULT_BAD_DATE, "Impossible time of day: %s", text);
    return text;
}

static void
read_schedule(payload_t *payload, lock_fields_t *hf)
{
    int *const days[] = { &hf->day[0], &hf->day[1], &hf->day[2], &hf->day[3],
                          &hf->day[4], &hf->day[5], &hf->day[6], NULL };
    payload_group_t schedule = payload_open(payload, hf->schedule);
    bool is_all_day = payload_number_tree_only(payload, hf->all_day);
    const char *start = read_time_of_day(payload, hf->start_hour, hf->start_minute, !is_all_day);
    const char *end = read_time_of_day(payload, hf->end_hour, hf->end_minute, !is_all_day);

    payload_bitmask(payload, hf->days, days);
    payload_close(payload, schedule);
    if (payload->summary)
        proto_item_append_text(schedule.item, ": %s",
                               is_all_day ? "all day" : wmem_strconcat(payload->pool, start, " to ", end, NULL));
}

static uint32_t
read_id(payload_t *payload, const password_list_t *list)
{
    int start = payload_tvb_offset(payload, payload->offset);
    uint32_t number = payload_number_tree_only(payload, list->hf->number);

    if (list->max_number)
        payload_check_limits(payload, list->hf->number, number, 1, list->max_number);
    if (payload->tree)
        proto_item_set_generated(
            proto_tree_add_uint(payload->tree, list->hf->id, payload->tvb, start, 1, ID_BASE + number));
    return ID_BASE + number;
}

static void
read_schedules(payload_t *payload, lock_fields_t *hf)
{
    uint32_t count = payload_number_tree_only(payload, hf->schedule_count);

    payload_check_limits(payload, hf->schedule_count, count, 0, MAX_SCHEDULES);
    for (uint32_t i = 0; i < count; i++)
        read_schedule(payload, hf);
}

static void
read_entry(payload_t *payload, const password_list_t *list, list_form_t form, uint32_t common_length)
{
    lock_fields_t *hf = list->hf;
    payload_group_t entry = payload_open(payload, hf->entry);
    uint32_t length = form == LENGTH_IN_EACH ? payload_number_tree_only(payload, hf->length) : common_length;
    uint32_t id = read_id(payload, list);

    payload_number_tree_only(payload, hf->uses);
    payload_number_tree_only(payload, hf->state);
    payload_date(payload, (date_form_t){ .hf = hf->valid_from, .base_year = 2000, .is_quiet = true });
    payload_date(payload, (date_form_t){ .hf = hf->valid_until, .base_year = 2000, .is_quiet = true });
    payload_text_tree_only(payload, hf->text, (int)length);
    if (form != LENGTH_ALONE)
        read_schedules(payload, hf);
    payload_close(payload, entry);
    if (payload->summary)
        proto_item_append_text(entry.item, " %u", id);
}

static void
read_packet(payload_t *payload, lock_fields_t *hf)
{
    int *const bits[] = { &hf->more, &hf->packet_number, NULL };
    uint32_t packet = payload_bitmask(payload, hf->packet, bits);

    if (packet)
        payload_append_info(payload, "packet %u, %s", packet & ~MORE_FOLLOWS,
                            packet & MORE_FOLLOWS ? "more follow" : "the last");
}

static void
read_list(payload_t *payload, const password_list_t *list, list_form_t form, uint32_t count)
{
    uint32_t length = 0;

    if (form == LENGTH_ALONE || form == LENGTH_BEFORE_PACKET)
        length = payload_number_tree_only(payload, list->hf->length);
    if (form != LENGTH_ALONE)
        read_packet(payload, list->hf);
    if (form == LENGTH_AFTER_PACKET)
        length = payload_number_tree_only(payload, list->hf->length);
    for (uint32_t i = 0; i < count; i++)
        read_entry(payload, list, form, length);
}

void
lock_password_list(payload_t *payload, const password_list_t *list)
{
    if (payload_number(payload, hf_result_one_ok) != 1)
        return;

    uint32_t count = payload_number_tree_only(payload, list->hf->count);
    if (payload->stopped)
        return;
    if (list->max_count)
        payload_check_limits(payload, list->hf->count, count, 0, list->max_count);
    payload_append_info(payload, "%u password%s", count, plurality(count, "", "s"));
    if (count == 0 && payload_remaining(payload) == 0)
        return;
    if (count > 0)
        payload_mark_secret(payload);

    /* Read out of step, a password would pass for a date, which an expert item would then quote. */
    for (list_form_t form = list->first_form; form <= list->last_form; form++) {
        if (fills(payload, form, count)) {
            read_list(payload, list, form, count);
            return;
        }
    }
    payload_fault(payload, FAULT_BAD_LENGTH, "The passwords do not fill the payload in %s", list->forms_in_words);
    payload_undecoded(payload);
}

void
lock_fields_register(int proto, lock_fields_t *hf)
{
    const hf_register_info templates[] = {
        { &hf->length, { "Password length", "password.length", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
        { &hf->text, { "Password", "password.text", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &hf->count, { "Passwords in this packet", "password.count", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
        { &hf->packet, { "Packet", "password.packet", FT_UINT8, BASE_HEX, NULL, 0, NULL, HFILL } },
        { &hf->more,
          { "More packets follow", "password.packet.more", FT_BOOLEAN, 8, TFS(&tfs_yes_no), MORE_FOLLOWS, NULL,
            HFILL } },
        { &hf->packet_number,
          { "Packet number", "password.packet.number", FT_UINT8, BASE_DEC, NULL, 0x7f, "From 0", HFILL } },
        { &hf->entry, { "Temporary password", "password", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &hf->number, { "Number", "password.number", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
        { &hf->id, { "Id", "password.id", FT_UINT16, BASE_DEC, NULL, 0, "The number plus 900", HFILL } },
        { &hf->uses, { "Uses", "password.uses", FT_UINT8, BASE_DEC, VALS(uses), 0, NULL, HFILL } },
        { &hf->state, { "State", "password.state", FT_UINT8, BASE_DEC, VALS(states), 0, NULL, HFILL } },
        { &hf->valid_from,
          { "Valid from", "password.valid_from", FT_ABSOLUTE_TIME, ABSOLUTE_TIME_UTC, NULL, 0, NULL, HFILL } },
        { &hf->valid_until,
          { "Valid until", "password.valid_until", FT_ABSOLUTE_TIME, ABSOLUTE_TIME_UTC, NULL, 0, NULL, HFILL } },
        { &hf->schedule_count, { "Schedules", "schedule.count", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
        { &hf->schedule, { "Schedule", "schedule", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &hf->all_day,
          { "All day", "schedule.all_day", FT_BOOLEAN, BASE_NONE, TFS(&tfs_yes_no), 0,
            "If so, the start and the end mean nothing", HFILL } },
        { &hf->start_hour, { "Start hour", "schedule.start_hour", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
        { &hf->start_minute, { "Start minute", "schedule.start_minute", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
        { &hf->end_hour, { "End hour", "schedule.end_hour", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
        { &hf->end_minute, { "End minute", "schedule.end_minute", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
        { &hf->days, { "Days", "schedule.days", FT_UINT8, BASE_HEX, NULL, 0, NULL, HFILL } },
        { &hf->day[0], { "Sunday", "schedule.sunday", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x01, NULL, HFILL } },
        { &hf->day[1], { "Monday", "schedule.monday", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x02, NULL, HFILL } },
        { &hf->day[2], { "Tuesday", "schedule.tuesday", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x04, NULL, HFILL } },
        { &hf->day[3], { "Wednesday", "schedule.wednesday", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x08, NULL, HFILL } },
        { &hf->day[4], { "Thursday", "schedule.thursday", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x10, NULL, HFILL } },
        { &hf->day[5], { "Friday", "schedule.friday", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x20, NULL, HFILL } },
        { &hf->day[6], { "Saturday", "schedule.saturday", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x40, NULL, HFILL } },
        { &hf->kind,
          { "Kind of password", "password.kind", FT_UINT8, BASE_DEC, VALS(password_kinds), 0, NULL, HFILL } },
        { &hf->decoded_length,
          { "Decoded length", "password.decoded_length", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
        { &hf->decoded, { "Decoded data", "password.decoded", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL } },
    };
    hf_register_info *fields = wmem_memdup(wmem_epan_scope(), templates, sizeof templates);

    for (size_t i = 0; i < array_length(templates); i++) {
        *fields[i].p_id = -1;
        fields[i].hfinfo.abbrev = wmem_strconcat(wmem_epan_scope(), proto_get_protocol_filter_name(proto), ".",
                                                 templates[i].hfinfo.abbrev, NULL);
    }
    proto_register_field_array(proto, fields, array_length(templates));
}
