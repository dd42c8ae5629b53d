/* Shows what a datapoint was before, and which frame set or confirmed it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/datapoint_item.h"

/* Call it once for each top-level datapoint that the first pass handed to the analysis. */
void datapoint_history_show(payload_t *payload, const dp_item_t *item);

extern const decoder_table_t datapoint_history_table;
