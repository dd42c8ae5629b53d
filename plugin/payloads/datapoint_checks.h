/* Finds where a datapoint on the wire disagrees with its definition.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/datapoint_item.h"

/* Adds expert items to the last field. */
void datapoint_check(payload_t *payload, const dp_item_t *item);
