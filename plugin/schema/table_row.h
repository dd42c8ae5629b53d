/* One row of the user's table: its cells as typed, and what they say.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "schema/definition.h"

/* A blank cell changes nothing. */
typedef struct {
    char *id, *name, *unit, *scale, *labels, *layout;
    unsigned type; /* a dp_type_t plus 1, or 0 */
    char *offset, *product;
} table_row_t;

/* Returns false if the cell is no id. */
bool table_row_id(const table_row_t *row, uint16_t *id);

/* Writes the cells over a definition. Returns NULL, or what is wrong with them, which `pool` may own. */
const char *table_row_apply(wmem_allocator_t *pool, const table_row_t *row, dp_def_t *def);
