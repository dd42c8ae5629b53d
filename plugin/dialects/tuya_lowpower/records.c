/* Reports with a time, which both sensors and locks send.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_lowpower/records.h"

#include "payloads/clock.h"
#include "payloads/datapoints.h"
#include "payloads/status.h"

int hf_lowpower_record_result = -1;
static int hf_time_is_valid = -1;

static const result_t record_results[] = {
    { 0, "success", true },
    { 1, "success, with older records still queued", true },
    { 2, "failure", false },
    { 0 },
};

void
tuya_lowpower_decode_record(payload_t *payload)
{
    bool has_time = payload_number_tree_only(payload, hf_time_is_valid) == 1;

    payload_date(payload, (date_form_t){ .hf = hf_time_local, .base_year = 2000, .is_unset = !has_time });
    decode_datapoints(payload);
}

static hf_register_info fields[] = {
    { &hf_time_is_valid,
      { "Time is valid", "mculink.tuya_lowpower.time_valid", FT_UINT8, BASE_DEC, VALS(no_yes), 0, NULL, HFILL } },
};

const decoder_table_t tuya_lowpower_records_table = { REGISTERS(fields),
                                                      RESULTS({ &hf_lowpower_record_result, record_results }) };
