/* Reads the annotations of sigrok's UART decoder, which has one byte a line.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "logs/link/collector.h"
#include "logs/text/lines.h"
#include "logs/text/radix.h"

typedef struct {
    collector_t *collector;
    radix_t radix;
    bool has_bytes; /* so that longer annotations only repeat them */
    bool has_bits;  /* so that 0 and 1 are no bytes */
} sigrok_t;

/* Returns whether the line is such an annotation. */
bool sigrok_read(sigrok_t *sigrok, const line_t *line);
