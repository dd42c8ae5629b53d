/* The table of the low-power cache and locks, which is the dialect's parent, and what the two tables share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/dialect.h"

#define FROM_CLOUD .waits_for_cloud = true, .may_overlap = true

extern const dialect_t tuya_lowpower_locks;

void tuya_lowpower_locks_register(int proto);

extern int hf_lowpower_record_result;
void tuya_lowpower_decode_record(payload_t *payload);
