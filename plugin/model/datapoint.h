/* A datapoint's value, as a decoder finds it and as the analysis remembers it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "compat.h"

/* Tuya's type codes, which all dialects use, and Quectel's two. */
typedef enum {
    DP_RAW = 0x00,
    DP_BOOL = 0x01,
    DP_INT = 0x02,
    DP_STRING = 0x03,
    DP_ENUM = 0x04,
    DP_BITMAP = 0x05,
    DP_DOUBLE = 0x11,
    DP_STRUCT = 0x12,
} dp_type_t;

extern const value_string dp_type_names[];

/* The type says which member holds the value. */
typedef struct {
    union {
        int64_t number; /* bool, int, enum and bitmap */
        double real;
        const uint8_t *bytes; /* the rest */
    };
    uint16_t length; /* on the wire */
    uint16_t id;
    uint8_t type;
} dp_value_t;

/* A value in its history. All of it has file scope. */
typedef struct dp_sample {
    dp_value_t value;
    const struct dp_sample *previous; /* for a report the last report, for a write the last of either; or NULL */
    uint32_t linked_frame;            /* the report that confirms this write, or the reverse; or 0 */
    bool changed;                     /* a first value counts as changed */
} dp_sample_t;

static inline bool
dp_is_number(uint8_t type)
{
    return type == DP_BOOL || type == DP_INT || type == DP_ENUM || type == DP_BITMAP;
}

static inline bool
dp_is_bytes(uint8_t type)
{
    return !dp_is_number(type) && type != DP_DOUBLE;
}

bool dp_equal(const dp_value_t *a, const dp_value_t *b);

/* The bare value for a column or a report: escaped, and clipped if long. */
const char *dp_format(wmem_allocator_t *pool, const dp_value_t *value);
