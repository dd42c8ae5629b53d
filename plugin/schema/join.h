/* Joins the definitions that several files give of one product.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "schema/definition.h"

/* Takes product_def_t in the order in which they were read, and gives one for each product. */
wmem_array_t *join_products(wmem_allocator_t *pool, GArray *products);

/* Whether the product's file has this id in its name, which is how a format without ids gets one. */
bool join_file_names_id(const product_def_t *product, const char *id);
