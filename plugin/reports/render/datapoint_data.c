/* A datapoint's value for a program to read: whole, without a unit, and never a secret.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/render/datapoint_data.h"

#include <epan/to_str.h>
#include <math.h>

#include "schema/describe.h"
#include "schema/schema.h"
#include "support/text.h"

datapoint_datum_t
datapoint_datum(wmem_allocator_t *pool, const datapoint_summary_t *row, const dp_value_t *value)
{
    if (describe_hides(schema_find(row->state, value), value))
        return (datapoint_datum_t){ 0 };
    if (value->type == DP_STRING)
        return (datapoint_datum_t){ .text = text_from_utf8(pool, value->bytes, value->length) };
    if (dp_is_bytes(value->type))
        return (datapoint_datum_t){ .text = value->length ? bytes_to_str_maxlen(pool, value->bytes, value->length, 0)
                                                          : "" };

    dp_def_t def = schema_agreed(row->state, value);
    bool is_scaled = value->type == DP_INT || value->type == DP_DOUBLE;
    double number = is_scaled ? describe_scaled(&def, describe_raw(value)) : describe_raw(value);
    return (datapoint_datum_t){ text_from_double(pool, number), isfinite(number) };
}
