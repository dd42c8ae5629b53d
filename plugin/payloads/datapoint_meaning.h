/* Shows what its definition says about a datapoint.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/datapoint_item.h"

/* Sets the item's `def`, `needs_def` and `may_be_unlisted`. Returns NULL, or once in a frame why no product applies. */
const char *datapoint_meaning_find(payload_t *payload, dp_item_t *item);

/* With the cursor at the value, and the value's own item added last. */
void datapoint_meaning_show(payload_t *payload, const dp_item_t *item);

/* "temp_set(2)" or "2" */
const char *datapoint_title(wmem_allocator_t *pool, const dp_item_t *item);

/* Its display name, if that says more than its name; or NULL. */
const char *datapoint_description(const dp_item_t *item);

/* Whether it fills a mculink.val field. */
bool datapoint_has_named_field(const dp_item_t *item);

void datapoint_meaning_register(int proto);
