/* The clock of a live capture. It starts at the computer's time, and from then on only counts.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "serial/clock.h"

#include "platform/platform.h"

capture_clock_t
capture_clock_start(void)
{
    return (capture_clock_t){ .origin_us = g_get_real_time() - platform_steady_time_us() };
}

int64_t
capture_clock_take_step(capture_clock_t *clock)
{
    int64_t before_us = platform_steady_time_us();
    int64_t offset_us = g_get_real_time() - clock->origin_us - before_us;
    int64_t step_us = offset_us - clock->offset_us;

    /* If the program was held up between reading the two clocks, their difference says nothing. */
    if (platform_steady_time_us() - before_us > G_TIME_SPAN_SECOND / 10)
        return 0;
    clock->offset_us = offset_us;
    return ABS(step_us) < G_TIME_SPAN_SECOND ? 0 : step_us;
}
