/* Puts a datapoint's value into words, by its definition.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/record.h"
#include "schema/definition.h"

typedef struct {
    const char *name; /* NULL if it has none, or if its type disagrees with the definition */
    const char *text; /* "21.5 ℃" or "comfort (1)"; escaped and clipped, and never a secret */
} dp_words_t;

/* For a top-level datapoint of the link whose state this is. Both strings belong to `pool`. */
dp_words_t schema_describe(wmem_allocator_t *pool, const link_state_t *state, const dp_value_t *value);
