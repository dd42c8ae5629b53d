/* Reads the list of temporary passwords that a Cat.1 module gives a door lock.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_cat1/passwords.h"

#include "dialects/tuya_cat1/tables.h"
#include "payloads/clock.h"
#include "payloads/status.h"

enum {
    ENTRY_HEAD_LENGTH = 15, /* number, uses, state and two dates */
    SCHEDULE_LENGTH = 6,
    ID_BASE = 900,
    MORE_FOLLOWS = 0x80,
};

/* Where a list gives the length of its passwords. */
typedef enum {
    LENGTH_BEFORE_PACKET, /* once, until command 17 has set the keypad */
    LENGTH_IN_EACH,       /* from then on, by the specification */
    LENGTH_AFTER_PACKET,  /* from then on, but only once, as the vendor's SDK reads it */
    LENGTH_NOT_FOUND,
} list_form_t;

int hf_cat1_password_length = -1;
int hf_cat1_password = -1;
static int hf_count = -1;
static int hf_packet = -1;
static int hf_more = -1;
static int hf_packet_number = -1;
static int hf_entry = -1;
static int hf_number = -1;
static int hf_id = -1;
static int hf_uses = -1;
static int hf_state = -1;
static int hf_valid_from = -1;
static int hf_valid_until = -1;
static int hf_schedule_count = -1;
static int hf_schedule = -1;
static int hf_all_day = -1;
static int hf_start_hour = -1;
static int hf_start_minute = -1;
static int hf_end_hour = -1;
static int hf_end_minute = -1;
static int hf_days = -1;
static int hf_day[] = { -1, -1, -1, -1, -1, -1, -1 };

static const value_string uses[] = { { 0, "unlimited" }, { 1, "once" }, { 0, NULL } };
static const value_string states[] = { { 0, "valid" }, { 1, "deleted" }, { 0, NULL } };

/* With the cursor past the count. */
static bool
fills(const payload_t *payload, list_form_t form, uint32_t count)
{
    int length = (int)payload_peek(payload, form == LENGTH_BEFORE_PACKET ? 0 : 1, 1);
    int ahead = form == LENGTH_IN_EACH ? 1 : 2;

    for (uint32_t i = 0; i < count; i++) {
        if (form == LENGTH_IN_EACH)
            length = (int)payload_peek(payload, ahead++, 1);
        ahead += ENTRY_HEAD_LENGTH + length;
        ahead += 1 + SCHEDULE_LENGTH * (int)payload_peek(payload, ahead, 1);
    }
    return ahead == payload_remaining(payload);
}

/* A capture may have missed the 17, so without one every form is tried. */
static list_form_t
fitting_form(const payload_t *payload, uint32_t count)
{
    list_form_t form = cat1_state(payload)->keypad_is_set ? LENGTH_IN_EACH : LENGTH_BEFORE_PACKET;

    while (form != LENGTH_NOT_FOUND && !fills(payload, form, count))
        form++;
    return form;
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
read_schedule(payload_t *payload)
{
    static int *const days[] = { &hf_day[0], &hf_day[1], &hf_day[2], &hf_day[3],
                                 &hf_day[4], &hf_day[5], &hf_day[6], NULL };
    payload_group_t schedule = payload_open(payload, hf_schedule);
    bool is_all_day = payload_number_tree_only(payload, hf_all_day);
    const char *start = read_time_of_day(payload, hf_start_hour, hf_start_minute, !is_all_day);
    const char *end = read_time_of_day(payload, hf_end_hour, hf_end_minute, !is_all_day);

    payload_bitmask(payload, hf_days, days);
    payload_close(payload, schedule);
    if (payload->summary)
        proto_item_append_text(schedule.item, ": %s",
                               is_all_day ? "all day" : wmem_strconcat(payload->pool, start, " to ", end, NULL));
}

static uint32_t
read_id(payload_t *payload)
{
    int start = payload_tvb_offset(payload, payload->offset);
    uint32_t id = ID_BASE + payload_number_tree_only(payload, hf_number);

    if (payload->tree)
        proto_item_set_generated(proto_tree_add_uint(payload->tree, hf_id, payload->tvb, start, 1, id));
    return id;
}

static void
read_entry(payload_t *payload, list_form_t form, uint32_t common_length)
{
    payload_group_t entry = payload_open(payload, hf_entry);
    uint32_t length =
        form == LENGTH_IN_EACH ? payload_number_tree_only(payload, hf_cat1_password_length) : common_length;
    uint32_t id = read_id(payload);

    payload_number_tree_only(payload, hf_uses);
    payload_number_tree_only(payload, hf_state);
    payload_date(payload, (date_form_t){ .hf = hf_valid_from, .base_year = 2000, .is_quiet = true });
    payload_date(payload, (date_form_t){ .hf = hf_valid_until, .base_year = 2000, .is_quiet = true });
    payload_text_tree_only(payload, hf_cat1_password, (int)length);
    for (uint32_t left = payload_number_tree_only(payload, hf_schedule_count); left > 0; left--)
        read_schedule(payload);
    payload_close(payload, entry);
    if (payload->summary)
        proto_item_append_text(entry.item, " %u", id);
}

static void
read_list(payload_t *payload, list_form_t form, uint32_t count)
{
    static int *const packet_bits[] = { &hf_more, &hf_packet_number, NULL };
    uint32_t length = form == LENGTH_BEFORE_PACKET ? payload_number_tree_only(payload, hf_cat1_password_length) : 0;
    uint32_t packet = payload_bitmask(payload, hf_packet, packet_bits);

    if (packet)
        payload_append_info(payload, "packet %u, %s", packet & ~MORE_FOLLOWS,
                            packet & MORE_FOLLOWS ? "more follow" : "the last");
    if (form == LENGTH_AFTER_PACKET)
        length = payload_number_tree_only(payload, hf_cat1_password_length);
    for (uint32_t i = 0; i < count; i++)
        read_entry(payload, form, length);
}

void
cat1_decode_password_list(payload_t *payload)
{
    if (payload_number(payload, hf_result_one_ok) != 1)
        return;

    uint32_t count = payload_number_tree_only(payload, hf_count);
    if (payload->stopped)
        return;
    payload_append_info(payload, "%u password%s", count, plurality(count, "", "s"));
    if (count == 0 && payload_remaining(payload) == 0)
        return;

    /* Read out of step, a password would pass for a date, which an expert item would then quote. */
    list_form_t form = fitting_form(payload, count);
    if (form != LENGTH_NOT_FOUND) {
        read_list(payload, form, count);
        return;
    }
    payload_fault(payload, FAULT_BAD_LENGTH, "The passwords do not fill the payload in %s",
                  cat1_state(payload)->keypad_is_set ? "the layout that follows command 17" : "either layout");
    payload_undecoded(payload);
}

static hf_register_info fields[] = {
    { &hf_cat1_password_length,
      { "Password length", "mculink.tuya_cat1.password.length", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_cat1_password,
      { "Password", "mculink.tuya_cat1.password.text", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_count,
      { "Passwords in this packet", "mculink.tuya_cat1.password.count", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_packet, { "Packet", "mculink.tuya_cat1.password.packet", FT_UINT8, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_more,
      { "More packets follow", "mculink.tuya_cat1.password.packet.more", FT_BOOLEAN, 8, TFS(&tfs_yes_no), MORE_FOLLOWS,
        NULL, HFILL } },
    { &hf_packet_number,
      { "Packet number", "mculink.tuya_cat1.password.packet.number", FT_UINT8, BASE_DEC, NULL, 0x7f, "From 0",
        HFILL } },
    { &hf_entry, { "Temporary password", "mculink.tuya_cat1.password", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_number, { "Number", "mculink.tuya_cat1.password.number", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_id, { "Id", "mculink.tuya_cat1.password.id", FT_UINT16, BASE_DEC, NULL, 0, "The number plus 900", HFILL } },
    { &hf_uses, { "Uses", "mculink.tuya_cat1.password.uses", FT_UINT8, BASE_DEC, VALS(uses), 0, NULL, HFILL } },
    { &hf_state, { "State", "mculink.tuya_cat1.password.state", FT_UINT8, BASE_DEC, VALS(states), 0, NULL, HFILL } },
    { &hf_valid_from,
      { "Valid from", "mculink.tuya_cat1.password.valid_from", FT_ABSOLUTE_TIME, ABSOLUTE_TIME_UTC, NULL, 0, NULL,
        HFILL } },
    { &hf_valid_until,
      { "Valid until", "mculink.tuya_cat1.password.valid_until", FT_ABSOLUTE_TIME, ABSOLUTE_TIME_UTC, NULL, 0, NULL,
        HFILL } },
    { &hf_schedule_count,
      { "Schedules", "mculink.tuya_cat1.schedule.count", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_schedule, { "Schedule", "mculink.tuya_cat1.schedule", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_all_day,
      { "All day", "mculink.tuya_cat1.schedule.all_day", FT_BOOLEAN, BASE_NONE, TFS(&tfs_yes_no), 0,
        "If so, the start and the end mean nothing", HFILL } },
    { &hf_start_hour,
      { "Start hour", "mculink.tuya_cat1.schedule.start_hour", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_start_minute,
      { "Start minute", "mculink.tuya_cat1.schedule.start_minute", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_end_hour, { "End hour", "mculink.tuya_cat1.schedule.end_hour", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_end_minute,
      { "End minute", "mculink.tuya_cat1.schedule.end_minute", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_days, { "Days", "mculink.tuya_cat1.schedule.days", FT_UINT8, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_day[0],
      { "Sunday", "mculink.tuya_cat1.schedule.sunday", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x01, NULL, HFILL } },
    { &hf_day[1],
      { "Monday", "mculink.tuya_cat1.schedule.monday", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x02, NULL, HFILL } },
    { &hf_day[2],
      { "Tuesday", "mculink.tuya_cat1.schedule.tuesday", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x04, NULL, HFILL } },
    { &hf_day[3],
      { "Wednesday", "mculink.tuya_cat1.schedule.wednesday", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x08, NULL, HFILL } },
    { &hf_day[4],
      { "Thursday", "mculink.tuya_cat1.schedule.thursday", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x10, NULL, HFILL } },
    { &hf_day[5],
      { "Friday", "mculink.tuya_cat1.schedule.friday", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x20, NULL, HFILL } },
    { &hf_day[6],
      { "Saturday", "mculink.tuya_cat1.schedule.saturday", FT_BOOLEAN, 8, TFS(&tfs_yes_no), 0x40, NULL, HFILL } },
};

const decoder_table_t cat1_passwords_table = { REGISTERS(fields) };
