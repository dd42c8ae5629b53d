/* A datapoint's value, as a decoder finds it and as the analysis remembers it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "model/datapoint.h"

#include <epan/to_str.h>

#include "support/text.h"

const value_string dp_type_names[] = {
    { DP_RAW, "raw" },       { DP_BOOL, "bool" },     { DP_INT, "value" },
    { DP_STRING, "string" }, { DP_ENUM, "enum" },     { DP_BITMAP, "bitmap" },
    { DP_DOUBLE, "double" }, { DP_STRUCT, "struct" }, { 0, NULL },
};

bool
dp_equal(const dp_value_t *a, const dp_value_t *b)
{
    if (a->type != b->type)
        return false;
    /* Doubles are compared by their bits, so that a repeated NaN is no change. */
    if (!dp_is_bytes(a->type))
        return a->number == b->number;
    return a->length == b->length && (a->length == 0 || memcmp(a->bytes, b->bytes, a->length) == 0);
}

const char *
dp_format(wmem_allocator_t *pool, const dp_value_t *value)
{
    if (value->type == DP_BOOL && value->number <= 1)
        return value->number ? "on" : "off";
    if (value->type == DP_BITMAP)
        return wmem_strdup_printf(pool, "0x%0*" PRIx64, 2 * value->length, value->number);
    if (dp_is_number(value->type))
        return text_from_integer(pool, value->number);
    if (value->type == DP_DOUBLE)
        return text_from_double(pool, value->real);
    if (value->type == DP_STRING)
        return text_quoted(pool, text_from_utf8(pool, value->bytes, value->length));
    return value->length ? bytes_to_str(pool, value->bytes, value->length) : "(empty)";
}
