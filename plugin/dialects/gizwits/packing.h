/* Splits datapoint bytes as a product's definition packs them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"
#include "schema/definition.h"

/* Each reads the rest of the payload, by one definition or more. A payload that disagrees with the definition gets an
 * expert item and still fits its command, since the definition may be what is wrong. */
typedef void (*unpacker_t)(payload_t *payload, dp_defs_t defs);

void unpack_fixed_write(payload_t *payload, dp_defs_t defs);
void unpack_fixed_status(payload_t *payload, dp_defs_t defs);
void unpack_variable_query(payload_t *payload, dp_defs_t defs);
void unpack_variable_values(payload_t *payload, dp_defs_t defs);

extern const decoder_table_t packing_table;
