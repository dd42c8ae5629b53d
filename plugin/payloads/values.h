/* Checks a number against the range that its document gives.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

/* As payload_number(), for a range that cannot grow, such as a percentage: a value outside it is malformed. */
uint32_t payload_number_within(payload_t *payload, int hf, uint32_t min, uint32_t max);

/* For a number just read, and limits that later firmware may widen: a value outside them gets the note. */
void payload_check_limits(payload_t *payload, int hf, uint32_t value, uint32_t min, uint32_t max);
