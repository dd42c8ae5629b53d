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

/* Adds the preference and the table. */
void schema_register(int proto, module_t *module);

/* Loads the files, if the preference has changed. */
void schema_apply(void);

/* The same before a packet is dissected: sharkd sets a preference without applying it, and calls nothing earlier. */
void schema_keep_up(void);
