/* Registers the mculink.val fields, so that each name is valid, distinct and of one type.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "schema/definition.h"

/* Sets `hf` throughout a list of product_def_t pointers, of which the earlier have first pick of the names.
 *
 * Wireshark frees a deregistered field even while a column or a colouring rule holds it, unless it has been
 * told that fields changed. So without `may_retire`, every field stays, and so keeps its name's type. */
void value_fields_bind(int proto, const GPtrArray *products, bool may_retire);
