/* Puts a datapoint's value into words, by its definition.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/datapoint.h"
#include "schema/layout.h"

/* The value in words. `def` is what dp_defs_find() gave, so it may be NULL or of another type. */
const char *describe_value(wmem_allocator_t *pool, const dp_def_t *def, const dp_value_t *value);

/* The same, or for a change "off → on". In a layout, each part that changed has the arrow. */
void describe_append_sample(wmem_strbuf_t *text, wmem_allocator_t *pool, const dp_def_t *def,
                            const dp_sample_t *sample);

/* For two values of one type, "off → on". Of bytes or a layout it names only what differs, as in "byte 3: 50 → 5a". */
const char *describe_difference(wmem_allocator_t *pool, const dp_def_t *def, const dp_value_t *before,
                                const dp_value_t *now);

/* "{hour = 6, minute = 30}". `before` is NULL, or the same pieces of an earlier value. */
const char *describe_pieces(wmem_allocator_t *pool, const layout_piece_t *pieces, const layout_piece_t *before,
                            unsigned count);

/* Whether the value reads "(secret)". */
bool describe_hides(const dp_def_t *def, const dp_value_t *value);

/* A number of the wire, scaled to the double nearest its decimal form, so that a filter's 0.3 equals it. */
double describe_scaled(const dp_def_t *def, double raw);

/* The same with its decimals and its unit. */
const char *describe_number(wmem_allocator_t *pool, const dp_def_t *def, double raw);

static inline double
describe_raw(const dp_value_t *value)
{
    return value->type == DP_DOUBLE ? value->real : (double)value->number;
}

/* Sets `decimals` and `is_secret` throughout. */
void describe_prepare(dp_defs_t defs);
