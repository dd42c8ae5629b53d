/* Shows one datapoint in the fields that all dialects share, and hands it to the analysis.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/datapoint_item.h"

/* With the cursor at the datapoint's start; needs its id, type and length. Does not move the cursor. */
void datapoint_open(payload_t *payload, dp_item_t *item);

/* With the cursor at the value, unless it is malformed. Does not move the cursor. */
void datapoint_add_value(payload_t *payload, dp_item_t *item);

/* With the cursor past the value, and past a struct's members. */
void datapoint_close(payload_t *payload, dp_item_t *item);

void datapoint_tree_register(int proto);
