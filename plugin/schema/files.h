/* Loads the products of a file or a folder, and says what could not be used.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "schema/definition.h"

/* An array of product_def_t in which no id recurs. It belongs to `pool`. Each bad file adds a line to `complaints`. */
wmem_array_t *files_load(wmem_allocator_t *pool, const char *path, GString *complaints);

/* A number that changes when the files do. */
uint64_t files_stamp(const char *path);
