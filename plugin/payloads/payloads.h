/* Registers the fields of all shared decoders.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/dialect.h"

void payloads_register(int proto);
void decoder_table_register(int proto, const decoder_table_t *table);
