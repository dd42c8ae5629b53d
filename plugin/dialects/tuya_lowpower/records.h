/* Reports with a time, which both sensors and locks send.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

#define FROM_CLOUD .waits_for_cloud = true, .may_overlap = true

extern int hf_lowpower_record_result;

void tuya_lowpower_decode_record(payload_t *payload);
extern const decoder_table_t tuya_lowpower_records_table;
