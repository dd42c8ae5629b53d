/* One entry of a tuya-local file: one use that an entity makes of a datapoint.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "schema/readers/reader.h"

typedef struct {
    uint16_t id;
    const char *name; /* never NULL */
    const json_node_t *node, *entity;
} local_entry_t;

/* Whether its name only says what it is to its entity, as "sensor" or "switch" do. */
bool local_entry_has_role(const local_entry_t *entry);

/* In lower case, with underscores. `alone` leaves the entity's label off a name that means something by itself. */
const char *local_entry_title(reader_t *reader, const local_entry_t *entry, bool alone);

/* Each adds what the entry says to `def`. */
void local_entry_read_type(const local_entry_t *entry, dp_def_t *def);
void local_entry_read_number(reader_t *reader, const local_entry_t *entry, dp_def_t *def);
void local_entry_read_labels(reader_t *reader, const local_entry_t *entry, dp_def_t *def);

static inline bool
local_is_true(const json_node_t *object, const char *key)
{
    const char *text = json_member_text(object, key);

    return text && g_ascii_strcasecmp(text, "true") == 0;
}
