/* The preferences that the analysis obeys.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/dialect.h"

typedef struct {
    const dialect_t *dialect; /* NULL for detection */
    unsigned reply_ms;        /* where a dialect has no figure of its own */
    unsigned cloud_reply_ms;
} analysis_options_t;

extern analysis_options_t analysis_options;
