/* Tuya Wi-Fi's file service, command 37. Its layouts come from documents alone.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_wifi/tables.h"
#include "payloads/json_payload.h"
#include "payloads/ota.h"
#include "payloads/status.h"
#include "payloads/values.h"

enum {
    ACTION_QUERY = 2,
    JOB_RUNNING = 1,
    JOB_FAILED = 2,
};

static int hf_marker = -1;
static int hf_piece_size = -1;
static int hf_reason = -1;
static int hf_state = -1;
static int hf_count = -1;
static int hf_name = -1;
static int hf_number = -1;
static int hf_id = -1;
static int hf_data = -1;
static int hf_action = -1;
static int hf_answer = -1;
static int hf_direction = -1;
static int hf_job_length = -1;
static int hf_job = -1;
static int hf_job_state = -1;
static int hf_progress = -1;
static int hf_offer_result = -1;
static int hf_job_result = -1;
static int hf_upload_result = -1;

static const value_string piece_sizes[] = {
    { 0, "256-byte packets" },  { 1, "512-byte packets" },   { 2, "1024-byte packets" },
    { 3, "2048-byte packets" }, { 4, "3072-byte packets" },  { 5, "4096-byte packets" },
    { 6, "5120-byte packets" }, { 7, "10240-byte packets" }, { 0, NULL },
};
static const value_string reasons[] = {
    { 0, "switched off" },   { 1, "timeout" },       { 2, "battery low" }, { 3, "too hot" },
    { 4, "file too large" }, { 5, "out of memory" }, { 6, "other fault" }, { 0, NULL },
};
static const value_string states[] = {
    { 0, "idle" },
    { 1, "starting" },
    { 2, "running" },
    { 3, "complete" },
    { 4, "uploaded" },
    { 5, "MCU timeout" },
    { 6, "no upload URL" },
    { 7, "upload failed" },
    { 8, "download failed" },
    { 9, "no answer from the MCU" },
    { 0, NULL },
};
static const value_string actions[] = {
    { 0, "stop all" }, { 1, "stop this one" }, { ACTION_QUERY, "query" }, { 0, NULL }
};
static const value_string answers[] = { { 1, "stop" }, { ACTION_QUERY, "query" }, { 0, NULL } };
static const value_string directions[] = { { 1, "download" }, { 2, "upload" }, { 0, NULL } };
static const value_string job_states[] = {
    { 0, "done" }, { JOB_RUNNING, "running" }, { JOB_FAILED, "failed" }, { 0, NULL }
};
static const result_t offer_results[] = { { 0, "accepted", true }, { 1, "refused", false }, { 0 } };
static const result_t job_results[] = {
    { 0, "success", true },
    { 1, "invalid content", false },
    { 2, "not reported", false },
    { 0 },
};
static const result_t upload_results[] = {
    { 0, "success", true },
    { 1, "failure", false },
    { 2, "cancelled", false },
    { 0 },
};

static void
decode_offer_reply(payload_t *payload)
{
    static const uint16_t sizes[] = { 256, 512, 1024, 2048, 3072, 4096, 5120, 10240 };

    if (payload_number(payload, hf_offer_result) != 0) {
        payload_number(payload, hf_reason);
        return;
    }

    uint32_t code = payload_number(payload, hf_piece_size);
    link_state_t *state = payload_learn(payload);
    if (state && code < array_length(sizes))
        state->piece_size = sizes[code];
}

static const json_key_t file_keys[] = {
    { .name = "num", .hf = &hf_count },
    { .name = "name", .hf = &hf_name, .in_info = true },
    { .name = "len", .hf = &hf_ota_size, .in_info = true },
    { 0 },
};

static void
decode_file_info(payload_t *payload)
{
    int64_t size = 0;

    json_integer(json_member(payload_json(payload, file_keys), "len"), 0, UINT32_MAX, &size);
    payload_transfer(payload, TRANSFER_START)->size = (uint32_t)size;
}

static void
decode_upload_offer(payload_t *payload)
{
    payload_json(payload, file_keys);
}

/* One offer can cover several files, so uploads are shown and not joined. */
static void
decode_upload_data(payload_t *payload)
{
    int length = payload_remaining(payload);

    if (payload_field(payload, hf_data, length, ENC_NA))
        payload_append_info(payload, "%d byte%s", length, plurality(length, "", "s"));
}

static void
decode_control(payload_t *payload)
{
    if (payload_number(payload, hf_action) == ACTION_QUERY) {
        payload_unused_number(payload, hf_reason);
        return;
    }
    payload_number(payload, hf_reason);
    payload_transfer(payload, TRANSFER_CANCEL)->from_receiver = true;
}

static void
decode_control_reply(payload_t *payload)
{
    bool is_query = payload_number_tree_only(payload, hf_answer) == ACTION_QUERY;

    payload_number(payload, is_query ? hf_state : hf_result_zero_ok);
}

static void
decode_job(payload_t *payload)
{
    payload_text(payload, hf_job, (int)payload_number_tree_only(payload, hf_job_length));

    uint32_t state = payload_number(payload, hf_job_state);
    if (state == JOB_RUNNING) {
        payload_number_within(payload, hf_progress, 0, 100);
    } else if (state == JOB_FAILED) {
        payload_outcome(payload, 1, false);
        payload_number(payload, hf_reason);
    } else {
        payload_unused_number(payload, hf_progress);
    }
}

// clang-format off
#define FILES(number) .code = 0x37, .sub = SUB(number), .carries_file = true

static const command_t commands[] = {
    { FILES(0x01), .name = "File download offer", .initiator = SENDER_MODULE,
      .request = FIELDS(&hf_marker), .reply = DECODER(decode_offer_reply) },
    { FILES(0x02), .name = "File info", .initiator = SENDER_MODULE,
      .request = DECODER(decode_file_info), .reply = FIELDS(&hf_result_zero_ok) },
    { FILES(0x03), .name = "File data", .initiator = SENDER_MODULE, .reply_ms = OTA_PIECE_REPLY_MS,
      .request = FIELDS_THEN(decode_ota_data, &hf_number), .reply = FIELDS(&hf_result_zero_ok) },
    { FILES(0x04), .name = "Stop or query transfer", .initiator = SENDER_MCU,
      .request = DECODER(decode_control), .reply = DECODER(decode_control_reply) },
    { FILES(0x05), .name = "Job progress", .initiator = SENDER_MCU, .waits_for_cloud = true, .may_overlap = true,
      .request = DECODER(decode_job), .reply = FIELDS(&hf_job_result) },
    { FILES(0x06), .name = "File upload offer", .initiator = SENDER_MCU, .waits_for_cloud = true, .may_overlap = true,
      .request = DECODER(decode_upload_offer), .reply = FIELDS(&hf_result_zero_ok) },
    { FILES(0x07), .name = "Upload data", .initiator = SENDER_MCU, .waits_for_cloud = true, .may_overlap = true,
      .request = FIELDS_THEN(decode_upload_data, &hf_id, &hf_ota_offset),
      .reply = FIELDS(&hf_upload_result, &hf_state) },
    { FILES(0x08), .name = "Transfer result", .initiator = SENDER_MODULE,
      .request = FIELDS(&hf_direction, &hf_result_zero_ok, &hf_state), .reply = EMPTY },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_marker,
      { "Marker", "mculink.tuya_wifi.file.marker", FT_UINT8, BASE_HEX, NULL, 0,
        "01 in the documents, which give it no meaning", HFILL } },
    { &hf_piece_size,
      { "Packet size", "mculink.tuya_wifi.file.packet_size", FT_UINT8, BASE_DEC, VALS(piece_sizes), 0, NULL, HFILL } },
    { &hf_reason, { "Reason", "mculink.tuya_wifi.file.reason", FT_UINT8, BASE_DEC, VALS(reasons), 0, NULL, HFILL } },
    { &hf_state,
      { "Transfer state", "mculink.tuya_wifi.file.state", FT_UINT8, BASE_DEC, VALS(states), 0, NULL, HFILL } },
    { &hf_count, { "Files (num)", "mculink.tuya_wifi.file.count", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_name, { "Name (name)", "mculink.tuya_wifi.file.name", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_number, { "File number", "mculink.tuya_wifi.file.number", FT_UINT8, BASE_DEC, NULL, 0, "From 1", HFILL } },
    { &hf_id, { "File id", "mculink.tuya_wifi.file.id", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_data, { "Data", "mculink.tuya_wifi.file.data", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_action, { "Action", "mculink.tuya_wifi.file.action", FT_UINT8, BASE_DEC, VALS(actions), 0, NULL, HFILL } },
    { &hf_answer, { "Answer to", "mculink.tuya_wifi.file.answer", FT_UINT8, BASE_DEC, VALS(answers), 0, NULL, HFILL } },
    { &hf_direction,
      { "Direction", "mculink.tuya_wifi.file.direction", FT_UINT8, BASE_DEC, VALS(directions), 0, NULL, HFILL } },
    { &hf_job_length,
      { "Job id length", "mculink.tuya_wifi.file.job.length", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_job, { "Job", "mculink.tuya_wifi.file.job", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_job_state,
      { "Job state", "mculink.tuya_wifi.file.job.state", FT_UINT8, BASE_DEC, VALS(job_states), 0, NULL, HFILL } },
    { &hf_progress,
      { "Progress", "mculink.tuya_wifi.file.job.progress", FT_UINT8, BASE_DEC | BASE_UNIT_STRING, UNS(&spaced_percent),
        0, NULL, HFILL } },
};

const decoder_table_t tuya_wifi_files = { COMMANDS(commands), REGISTERS(fields),
                                          RESULTS({ &hf_offer_result, offer_results }, { &hf_job_result, job_results },
                                                  { &hf_upload_result, upload_results }) };
