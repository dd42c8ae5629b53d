/* The layouts of raw and string datapoints that pack several numbers.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "schema/definition.h"

typedef enum {
    PACKED_NONE,
    PACKED_PHASE,
    PACKED_COLOUR,
} packed_id_t;

enum {
    PACKED_MAX_PARTS = 8
};

typedef struct {
    const dp_def_t *def; /* NULL for bytes of unknown meaning */
    dp_value_t value;
    int offset; /* in the whole value */
} packed_part_t;

/* Gives a datapoint the layout, with its type and its parts as members. */
void packed_apply(wmem_allocator_t *pool, packed_id_t id, dp_def_t *def);

/* Returns the number of parts, or 0 if the value has none of its layout's forms. */
unsigned packed_read(const dp_def_t *def, const dp_value_t *value, packed_part_t parts[PACKED_MAX_PARTS]);

/* What the layout's forms are, for a sentence. */
const char *packed_forms(const dp_def_t *def);
