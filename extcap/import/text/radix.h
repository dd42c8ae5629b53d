/* Reads one byte as a logic analyser shows it: in hex, decimal, binary or as a character.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* "7" and "55" can mean several things, so the values before them decide. */
typedef enum {
    RADIX_UNKNOWN,
    RADIX_DECIMAL,
    RADIX_HEX,
    RADIX_ASCII,
} radix_t;

/* `text` is in its own case. Updates `radix` where the value shows it. */
bool radix_read(radix_t *radix, const char *text, size_t length, uint8_t *byte);
