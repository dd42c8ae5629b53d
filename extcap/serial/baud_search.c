/* Decides when to give up on a baud rate, and which one to try next.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "serial/baud_search.h"

#include "pcapng/packetizer.h"

enum {
    /* On a line that never pauses: enough for the rest of one 1 KiB frame at 9600 baud, and the next. */
    PATIENCE_MS = 2500
};

/* Nearly all links run at 9600 or 115200. They recur, so that boot noise at the right rate costs little. */
static const int rates[BAUD_SEARCH_ROUND] = {
    9600, 115200, 19200, 38400, 9600, 115200, 57600, 230400, 9600, 115200, 460800, 921600, 9600, 115200, 4800, 2400,
};

int
baud_search_rate(const baud_search_t *search)
{
    return rates[search->attempt];
}

void
baud_search_hear_noise(baud_search_t *search, int64_t now)
{
    if (!search->has_noise)
        search->first_noise = now;
    search->last_noise = now;
    search->has_noise = true;
}

/* One burst must do: at a rate far too low, a whole frame reads as a single byte. */
int64_t
baud_search_deadline(const baud_search_t *search)
{
    if (!search->active || !search->has_noise)
        return INT64_MAX;
    return MIN(search->last_noise + PACKETIZER_IDLE_MS * G_TIME_SPAN_MILLISECOND,
               search->first_noise + PATIENCE_MS * G_TIME_SPAN_MILLISECOND);
}

void
baud_search_advance(baud_search_t *search)
{
    search->has_noise = false;
    search->attempt = (search->attempt + 1) % BAUD_SEARCH_ROUND;
}
