/* Checks a number against what its document allows.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

/* The note on a value that the document does not define, and later firmware may. */
void payload_undefined(payload_t *payload, int hf, int64_t value);

/* Gives that note if the field lists its values, and this is none of them. */
void payload_check_listed(payload_t *payload, int hf, uint32_t value);

/* As payload_number(), for a range that cannot grow, such as a percentage: a value outside it is malformed. */
uint32_t payload_number_within(payload_t *payload, int hf, uint32_t min, uint32_t max);

/* For a number just read, and limits that later firmware may widen: a value outside them gets the note. */
void payload_check_limits(payload_t *payload, int hf, uint32_t value, uint32_t min, uint32_t max);
