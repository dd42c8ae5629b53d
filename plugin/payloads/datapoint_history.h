/* Shows what a datapoint was before, and which frame set or confirmed it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/datapoint_item.h"

/* Sets a top-level item's `sample`, during display. */
void datapoint_history_find(payload_t *payload, dp_item_t *item);

/* For an item that has a sample, with a tree. */
void datapoint_history_show(payload_t *payload, const dp_item_t *item);

extern const decoder_table_t datapoint_history_table;
