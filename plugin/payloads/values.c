/* Checks a number against the range that its document gives.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/values.h"

uint32_t
payload_number_within(payload_t *payload, int hf, uint32_t min, uint32_t max)
{
    uint32_t value = payload_number(payload, hf);

    if (!payload->stopped && (value < min || value > max))
        payload_fault(payload, FAULT_BAD_VALUE, "%s is %u, and should be from %u to %u", proto_registrar_get_name(hf),
                      value, min, max);
    return value;
}

void
payload_check_limits(payload_t *payload, int hf, uint32_t value, uint32_t min, uint32_t max)
{
    if (!payload->stopped && (value < min || value > max))
        payload_fault(payload, FAULT_UNDEFINED_VALUE, "%s is %u, and the documents of %s define %u to %u",
                      proto_registrar_get_name(hf), value, payload->dialect->title, min, max);
}
