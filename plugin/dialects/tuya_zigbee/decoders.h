/* What the files of the two Zigbee dialects share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

#define OVER_THE_AIR .waits_for_cloud = true, .may_overlap = true

void zigbee_product_info(payload_t *payload);
void zigbee_time_reply(payload_t *payload);
void zigbee_optional_byte(payload_t *payload);

extern const decoder_table_t zigbee_update;
