/* The low-power datapoint cache, and the commands of locks, which give its code another meaning.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_lowpower/locks.h"

#include "dialects/tuya_lowpower/records.h"
#include "payloads/clock.h"
#include "payloads/datapoints.h"
#include "payloads/status.h"

static int hf_cache_count = -1;
static int hf_cache_id = -1;
static int hf_serial_length = -1;
static int hf_serial = -1;
static int hf_is_activated = -1;
static int hf_reset_cause = -1;

static const value_string lock_reset_causes[] = {
    { 0, "local reset" },
    { 1, "reset from the app" },
    { 2, "factory reset from the app" },
    { 3, "data cleared, still paired" },
    { 0, NULL },
};

static numbering_t
numbering_of(const payload_t *payload)
{
    return ((const lowpower_state_t *)payload_dialect_state(payload))->numbering;
}

static void
learn_numbering(payload_t *payload, numbering_t numbering)
{
    if (payload->decoded && !payload->misfit && !payload->decoded->is_doubtful && payload_remaining(payload) == 0)
        ((lowpower_state_t *)payload_learn_dialect_state(payload))->numbering = numbering;
}

static void
decode_cache_request(payload_t *payload)
{
    uint32_t count = payload_number_tree_only(payload, hf_cache_count);

    if (count == 0 && !payload->stopped)
        payload_append_info(payload, "all");
    /* 01 00 is far more often the reply of an empty cache than a request for datapoint 0. */
    if (count == 1 && payload_peek(payload, 0, 1) == 0)
        payload_doubt(payload);
    for (uint32_t i = 0; i < count && !payload->stopped; i++)
        payload_number(payload, hf_cache_id);
}

static void
decode_cache_reply(payload_t *payload)
{
    uint32_t result = payload_number(payload, hf_result_one_ok);

    /* A lone 00 is more often the request for everything. */
    if (result == 0 && payload_remaining(payload) == 0) {
        payload_doubt(payload);
        return;
    }
    if (payload_number_tree_only(payload, hf_cache_count) > 0)
        decode_datapoints(payload);
    else if (result == 1 && !payload->stopped)
        payload_append_info(payload, "nothing cached");
}

/* In a lock, a lone byte in command 10 is the failure to give the time. */
static void
leave_failure_to_lock(payload_t *payload)
{
    if (numbering_of(payload) == NUMBERING_LOCK && payload_remaining(payload) == 1)
        payload_reject(payload, "A lock fetches cached datapoints with command 0x15");
}

static void
decode_sensor_cache_request(payload_t *payload)
{
    leave_failure_to_lock(payload);
    decode_cache_request(payload);
    learn_numbering(payload, NUMBERING_SENSOR);
}

static void
decode_sensor_cache_reply(payload_t *payload)
{
    /* Some replacement firmware answers a sensor with an empty frame. */
    if (numbering_of(payload) == NUMBERING_SENSOR && payload_remaining(payload) == 0)
        return;
    leave_failure_to_lock(payload);
    decode_cache_reply(payload);
    learn_numbering(payload, NUMBERING_SENSOR);
}

static void
decode_lock_time_request(payload_t *payload)
{
    if (numbering_of(payload) == NUMBERING_SENSOR)
        payload_doubt(payload);
    learn_numbering(payload, NUMBERING_LOCK);
}

static void
decode_lock_time_reply(payload_t *payload)
{
    bool has_time = payload_peek(payload, 0, 1) == 1;

    decode_utc_reply(payload);
    if (payload_remaining(payload) > 0 && has_time)
        payload_weekday(payload);
    else if (payload_remaining(payload) > 0)
        payload_unused_number(payload, hf_weekday);

    /* Until a lock is known, only a sound reply is more likely than a damaged frame of the cache. */
    if (payload->decoded && numbering_of(payload) != NUMBERING_LOCK &&
        (payload->decoded->findings || payload->frame->length == 1))
        payload_reject(payload, "This is no lock's time");
    learn_numbering(payload, NUMBERING_LOCK);
}

static void
decode_lock_cache_request(payload_t *payload)
{
    decode_cache_request(payload);
    learn_numbering(payload, NUMBERING_LOCK);
}

static void
decode_lock_report(payload_t *payload)
{
    decode_datapoints(payload);
    learn_numbering(payload, NUMBERING_LOCK);
}

static void
decode_lock_record(payload_t *payload)
{
    tuya_lowpower_decode_record(payload);
    learn_numbering(payload, NUMBERING_LOCK);
}

static void
decode_serial_number(payload_t *payload)
{
    int length = (int)payload_number_tree_only(payload, hf_serial_length);

    /* A lone 00 is the reply. */
    if (length == 0)
        payload_doubt(payload);
    else
        payload_evidence(payload, EVIDENCE_COMMAND, "it has a serial number in command 17");
    payload_text(payload, hf_serial, length);
}

static void
decode_state_reply(payload_t *payload)
{
    decode_network_state(payload);
    payload_number(payload, hf_is_activated);
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x10, .name = "Fetch cached datapoints", .reply_name = "Cached datapoints", .initiator = SENDER_MCU,
      .role = ROLE_FETCH, FROM_CLOUD,
      .request = DECODER(decode_sensor_cache_request), .reply = DECODER(decode_sensor_cache_reply) },

    /* Locks */
    { .code = 0x10, .name = "Get UTC time", .initiator = SENDER_MCU,
      .request = DECODER(decode_lock_time_request), .reply = DECODER(decode_lock_time_reply) },
    { .code = 0x15, .name = "Fetch cached datapoints", .reply_name = "Cached datapoints", .initiator = SENDER_MCU,
      .role = ROLE_FETCH, FROM_CLOUD,
      .request = DECODER(decode_lock_cache_request), .reply = DECODER(decode_cache_reply) },
    { .code = 0x17, .name = "Report MCU serial number", .initiator = SENDER_MCU, FROM_CLOUD,
      .request = DECODER(decode_serial_number), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x18, .name = "Report datapoints fast", .reply_name = "Report result", .initiator = SENDER_MCU,
      .role = ROLE_REPORT, FROM_CLOUD, .signature = IN_REQUEST,
      .request = DECODER(decode_lock_report), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0x19, .name = "Record datapoints fast", .reply_name = "Record result", .initiator = SENDER_MCU,
      .role = ROLE_REPORT, FROM_CLOUD, .reply_repeats = true, .signature = IN_REQUEST,
      .request = DECODER(decode_lock_record), .reply = FIELDS(&hf_lowpower_record_result) },
    { .code = 0x1a, .name = "Get network state", .initiator = SENDER_MCU, .signature = IN_BOTH,
      .request = EMPTY, .reply = DECODER(decode_state_reply) },
    { .code = 0x25, .name = "Reset notice", .initiator = SENDER_MODULE,
      .request = FIELDS(&hf_reset_cause), .reply = EMPTY },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_cache_count,
      { "Datapoint count", "mculink.tuya_lowpower.cache.count", FT_UINT8, BASE_DEC, NULL, 0,
        "In a request, 0 asks for all", HFILL } },
    { &hf_cache_id, { "Datapoint", "mculink.tuya_lowpower.cache.id", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_serial_length,
      { "Serial number length", "mculink.tuya_lowpower.serial_number.length", FT_UINT8, BASE_DEC, NULL, 0, NULL,
        HFILL } },
    { &hf_serial,
      { "Serial number", "mculink.tuya_lowpower.serial_number", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_is_activated,
      { "Activated", "mculink.tuya_lowpower.activated", FT_BOOLEAN, BASE_NONE, TFS(&tfs_yes_no), 0, NULL, HFILL } },
    { &hf_reset_cause,
      { "Cause", "mculink.tuya_lowpower.reset_cause", FT_UINT8, BASE_DEC, VALS(lock_reset_causes), 0, NULL, HFILL } },
};

const decoder_table_t tuya_lowpower_locks = { COMMANDS(commands), REGISTERS(fields) };
