/* A datapoint's value for a program to read: whole, without a unit, and never a secret.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/datapoints.h"

typedef struct {
    const char *text; /* a scaled number, a bool's 0 or 1, a string, or hex digits; NULL for a secret */
    bool is_number;   /* and finite */
} datapoint_datum_t;

datapoint_datum_t datapoint_datum(wmem_allocator_t *pool, const datapoint_summary_t *row, const dp_value_t *value);
