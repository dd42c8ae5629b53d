/* The clock of a live capture. It starts at the computer's time, and from then on only counts.
 *
 * The computer's own clock can be set at any moment, as by the first NTP sync of a board without a battery. That must
 * change no interval between frames, so it is only noticed and reported.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <stdint.h>

typedef struct {
    int64_t origin_us; /* added to the steady time */
    int64_t offset_us; /* of the computer's clock from this one, when last looked at */
} capture_clock_t;

capture_clock_t capture_clock_start(void);

/* The time for a packet, from a result of platform_steady_time_us(). */
static inline int64_t
capture_clock_ns(const capture_clock_t *clock, int64_t steady_us)
{
    return (clock->origin_us + steady_us) * 1000;
}

/* How far the computer's clock has been set since the last call, in microseconds; 0 for less than a second. */
int64_t capture_clock_take_step(capture_clock_t *clock);
