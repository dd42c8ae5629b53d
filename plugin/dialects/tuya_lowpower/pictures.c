/* The commands with which a low-power lock reports an event and uploads its pictures.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_lowpower/locks.h"
#include "dialects/tuya_lowpower/records.h"
#include "payloads/clock.h"
#include "payloads/message.h"
#include "payloads/status.h"

enum {
    CLOCK_LOCAL = 1,
    CLOCK_UTC = 2,
};

static int hf_event = -1;
static int hf_has_pictures = -1;
static int hf_count = -1;
static int hf_id = -1;
static int hf_packets = -1;
static int hf_packet = -1;
static int hf_data = -1;
static int hf_more = -1;
static int hf_state = -1;
static int hf_kind = -1;
static int hf_clock = -1;
static int hf_upload_result = -1;

static const value_string clocks[] = {
    { 0, "no time" }, { CLOCK_LOCAL, "local time" }, { CLOCK_UTC, "UTC" }, { 0, NULL }
};
static const result_t upload_results[] = {
    { 0, "success", true },  { 1, "offline", false },     { 2, "over 40 kB", false },
    { 3, "timeout", false }, { 4, "other error", false }, { 0 },
};

static void
read_clock_and_date(payload_t *payload)
{
    uint32_t clock = payload_number_tree_only(payload, hf_clock);

    payload_date(payload, (date_form_t){ .hf = clock == CLOCK_UTC ? hf_time_utc : hf_time_local,
                                         .base_year = 2000,
                                         .is_unset = clock != CLOCK_LOCAL && clock != CLOCK_UTC });
}

/* No flag says whether this time is set, so a month of 0 stands for one. */
static void
read_date(payload_t *payload)
{
    payload_date(payload,
                 (date_form_t){ .hf = hf_time_local, .base_year = 2000, .is_unset = payload_peek(payload, 1, 1) == 0 });
}

static void
decode_picture_data(payload_t *payload)
{
    read_clock_and_date(payload);
    payload_fields(payload, (int *const[]){ &hf_id, &hf_packets, &hf_packet, &hf_data, NULL });
}

static void
decode_upload_result(payload_t *payload)
{
    read_date(payload);
    payload_number(payload, hf_upload_result);
}

static void
decode_capture(payload_t *payload)
{
    payload_number_tree_only(payload, hf_subcommand);
    payload_fields(payload, (int *const[]){ &hf_event, &hf_has_pictures, &hf_kind, &hf_count, NULL });
    read_clock_and_date(payload);
}

/* The result may come alone, or after the sub-command. */
static void
decode_capture_reply(payload_t *payload)
{
    if (payload_remaining(payload) > 1)
        payload_number_tree_only(payload, hf_subcommand);
    payload_number(payload, hf_result_zero_ok);
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x60, .name = "Event notice", .initiator = SENDER_MCU, FROM_CLOUD,
      .request = FIELDS(&hf_event, &hf_has_pictures, &hf_count), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x61, .name = "Picture data", .initiator = SENDER_MCU, FROM_CLOUD,
      .request = DECODER(decode_picture_data), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x62, .name = "Picture upload result", .initiator = SENDER_MODULE,
      .request = FIELDS_THEN(decode_upload_result, &hf_id), .reply = FIELDS(&hf_more) },
    { .code = 0x63, .name = "Get upload state", .initiator = SENDER_MCU,
      .request = EMPTY, .reply = FIELDS_THEN(read_date, &hf_state, &hf_event, &hf_id) },
    { .code = 0x64, .name = "Take pictures", .initiator = SENDER_MCU, FROM_CLOUD,
      .request = DECODER(decode_capture), .reply = DECODER(decode_capture_reply) },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_event, { "Event", "mculink.tuya_lowpower.event", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_has_pictures,
      { "With pictures", "mculink.tuya_lowpower.picture.wanted", FT_BOOLEAN, BASE_NONE, TFS(&tfs_yes_no), 0, NULL,
        HFILL } },
    { &hf_count, { "Pictures", "mculink.tuya_lowpower.picture.count", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_id, { "Picture", "mculink.tuya_lowpower.picture.id", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_packets,
      { "Total packets", "mculink.tuya_lowpower.picture.packets", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_packet, { "Packet", "mculink.tuya_lowpower.picture.packet", FT_UINT16, BASE_DEC, NULL, 0, "From 0", HFILL } },
    { &hf_data, { "Data", "mculink.tuya_lowpower.picture.data", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_more,
      { "More pictures follow", "mculink.tuya_lowpower.picture.more", FT_BOOLEAN, BASE_NONE, TFS(&tfs_yes_no), 0, NULL,
        HFILL } },
    { &hf_state, { "Upload state", "mculink.tuya_lowpower.picture.state", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_kind, { "Kind", "mculink.tuya_lowpower.picture.kind", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_clock,
      { "Kind of time", "mculink.tuya_lowpower.picture.time_kind", FT_UINT8, BASE_DEC, VALS(clocks), 0, NULL, HFILL } },
};

const decoder_table_t tuya_lowpower_pictures = { COMMANDS(commands), REGISTERS(fields),
                                                 RESULTS({ &hf_upload_result, upload_results }) };
