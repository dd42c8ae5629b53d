/* Shows what its definition says about a datapoint, and where the wire disagrees.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/datapoint_item.h"

/* Sets the item's `def` and `needs_def`. */
void datapoint_meaning_find(payload_t *payload, dp_item_t *item);

/* With the cursor at the value, and the value's own item added last. */
void datapoint_meaning_show(payload_t *payload, const dp_item_t *item);

/* "temp_set(2)" or "2" */
const char *datapoint_title(wmem_allocator_t *pool, const dp_item_t *item);

void datapoint_meaning_register(int proto);
