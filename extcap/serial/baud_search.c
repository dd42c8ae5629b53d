/* Decides when to give up on a baud rate, and which one to try next.
 *
 * Silence proves nothing, so only noise moves the search on. A rate that has never had a frame fails on one burst: at
 * a rate far too low, a whole frame reads as a single byte. A rate that has worked fails only on noise that goes on,
 * as when an update has switched the link to another rate. A module's boot message is over sooner than that.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "serial/baud_search.h"

#include "pcapng/packetizer.h"

/* On a line that never pauses: enough for the rest of one 1 KiB frame at 9600 baud, and the next. */
#define PATIENCE_US (2500 * G_TIME_SPAN_MILLISECOND)
#define IDLE_US (PACKETIZER_IDLE_MS * G_TIME_SPAN_MILLISECOND)
/* Longer than from one heartbeat to the next. Bursts that are further apart are glitches. */
#define FORGET_US (20 * G_TIME_SPAN_SECOND)

enum {
    BURSTS_TO_GIVE_UP = 4 /* a rate that has worked */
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
    if (now - search->last_noise > FORGET_US)
        search->bursts = 0;
    if (search->bursts == 0 || now - search->last_noise >= IDLE_US) {
        search->bursts++;
        search->first_noise = now;
    }
    search->last_noise = now;
}

void
baud_search_hear_frame(baud_search_t *search)
{
    search->is_searching = false;
    search->bursts = 0;
}

int64_t
baud_search_deadline(const baud_search_t *search)
{
    if (search->bursts == 0)
        return INT64_MAX;
    if (search->last_noise - search->first_noise >= PATIENCE_US)
        return search->last_noise;
    return search->is_searching || search->bursts >= BURSTS_TO_GIVE_UP ? search->last_noise + IDLE_US : INT64_MAX;
}

void
baud_search_advance(baud_search_t *search)
{
    int failed = baud_search_rate(search);

    /* A search that starts again starts with the likeliest rates. */
    search->attempt = search->is_searching ? (search->attempt + 1) % BAUD_SEARCH_ROUND : 0;
    if (baud_search_rate(search) == failed)
        search->attempt++;
    search->is_searching = true;
    search->bursts = 0;
}
