/* The definitions in force, and the choice of one for a link.
 *
 * What these calls return lasts until a preference or the table changes, so no record may keep it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/record.h"
#include "schema/definition.h"

#include <epan/prefs.h>

typedef struct {
    const product_def_t *product; /* with the user's table laid over it; or NULL */
    const char *problem;          /* why files are loaded and yet none applies; or NULL */
} schema_choice_t;

/* Chooses by the link's product id. A Gizwits link gets a packed product or none, and no other link gets one. */
schema_choice_t schema_choose(const link_state_t *state);

/* The definition of a top-level datapoint, as dp_defs_find() gives it. Where no product is chosen, a value that may be
 * a secret gets one that says only that. */
const dp_def_t *schema_find(const link_state_t *state, const dp_value_t *value);

/* A copy of the same if its type agrees with the value's, and otherwise a blank definition. */
dp_def_t schema_agreed(const link_state_t *state, const dp_value_t *value);

typedef struct {
    const char *name; /* NULL if it has none, or if its type disagrees with the definition */
    const char *text; /* "21.5 ℃" or "comfort (1)"; escaped and clipped, and never a secret */
} dp_words_t;

/* For a top-level datapoint of the link whose state this is. Both strings belong to `pool`. */
dp_words_t schema_describe(wmem_allocator_t *pool, const link_state_t *state, const dp_value_t *value);

/* Adds the preference and the table. */
void schema_register(int proto, module_t *module);

/* Puts a change of the preference or of the table in force. */
void schema_apply(void);

/* The same before a packet is dissected: sharkd sets a preference without applying it, and calls nothing earlier. */
void schema_keep_up(void);
