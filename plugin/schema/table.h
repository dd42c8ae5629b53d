/* The user's own table of datapoints.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "schema/definition.h"

#include <epan/uat.h>

/* `changed` is called whenever the rows may have. */
uat_t *table_register(void (*changed)(void));

unsigned table_row_count(void);
/* NULL if the row is for every product. It belongs to `pool`. */
const char *table_row_product(wmem_allocator_t *pool, unsigned index);

/* A new product: `base`, which may be NULL, under the rows for every product and then those for `product_id`.
 * It shares nothing that can be changed with `base`. */
product_def_t *table_overlay(wmem_allocator_t *pool, const product_def_t *base, const char *product_id);
