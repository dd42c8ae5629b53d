/* Decides when to give up on a baud rate, and which one to try next.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    BAUD_SEARCH_ROUND = 16 /* attempts, after which every rate has had its turn */
};

/* Times are monotonic, in microseconds. A search starts as zeros with `active` set. */
typedef struct {
    bool active; /* until a frame checks out */
    unsigned attempt;
    bool has_noise;
    int64_t first_noise, last_noise;
} baud_search_t;

int baud_search_rate(const baud_search_t *search);

/* Bytes were read that have not completed a frame. */
void baud_search_hear_noise(baud_search_t *search, int64_t now);

/* When the rate will have failed. Silence proves nothing, so that is INT64_MAX until there is noise. */
int64_t baud_search_deadline(const baud_search_t *search);

/* Moves to the next rate, and from the last one to the first. */
void baud_search_advance(baud_search_t *search);
