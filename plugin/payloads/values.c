/* Checks a number against what its document allows.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/values.h"

void
payload_undefined(payload_t *payload, int hf, int64_t value)
{
    payload_fault(payload, FAULT_UNDEFINED_VALUE, "%s is %" PRId64 ", which the documents of %s do not define",
                  proto_registrar_get_name(hf), value, payload->dialect->title);
}

/* A row that spans a range only gives a name to the values that are left over, such as "reserved". */
static bool
has_own_row(const range_string *row, uint32_t value)
{
    for (; row->strptr; row++) {
        if (row->value_min == value && row->value_max == value)
            return true;
    }
    return false;
}

static bool
is_listed(const header_field_info *field, uint32_t value)
{
    if (field->type == FT_BOOLEAN)
        return value <= 1;
    /* These put something other than a full list in the place of the labels. */
    if (!field->strings || field->display & (BASE_UNIT_STRING | BASE_SPECIAL_VALS) || field->display == BASE_CUSTOM)
        return true;
    if (field->display & BASE_RANGE_STRING)
        return has_own_row(field->strings, value);
    return try_val_to_str(value, field->strings);
}

void
payload_check_listed(payload_t *payload, int hf, uint32_t value)
{
    if (!is_listed(proto_registrar_get_nth(hf), value))
        payload_undefined(payload, hf, value);
}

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
