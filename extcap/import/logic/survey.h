/* Finds the baud rate at which a stretch of one channel holds frames.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* The levels of all channels from one time on; bit n is channel n. */
typedef struct {
    int64_t time_ns;
    uint64_t levels;
} change_t;

/* Returns the rate that gives the most valid frames, or 0 if none gives any. `only_baud` is 0 to try all usual rates.
 */
unsigned survey_find_baud(const change_t *changes, size_t count, unsigned channel, unsigned only_baud);
