/* Loads the products of a file or a folder, and tells the user what could not be used.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "schema/definition.h"

/* An array of product_def_t in which no id recurs. It belongs to `pool`. */
wmem_array_t *files_load(wmem_allocator_t *pool, const char *path);
