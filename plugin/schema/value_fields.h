/* Registers the mculink.val fields, so that each name is valid, distinct and of one type.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "schema/definition.h"

/* Sets `hf` throughout a list of product_def_t pointers. The earlier have first pick of the names, except that
 * tuya-local's come last, unless they are among the first `preferred_count`.
 *
 * A field is never removed, and a name never changes its type. An I/O graph or a packet's own window may refer to it
 * across any change of table, profile or capture, and Wireshark crashes if it has gone. */
void value_fields_bind(int proto, const GPtrArray *products, unsigned preferred_count);
