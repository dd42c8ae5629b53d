/* Reads a layout as the user writes it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "schema/definition.h"

typedef struct {
    const struct dp_layout *layout;
    dp_defs_t members;
    bool has_type; /* the layout is for one type alone */
    dp_type_t type;
    const char *error; /* a sentence that points at the place; if set, nothing else is */
} parsed_layout_t;

/* `text` is "phase", "colour", or parts such as "count:u8 repeat(hour:u8 temp:u16*0.1[C])". */
parsed_layout_t layout_parse(wmem_allocator_t *pool, const char *text);
