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

/* Times are steady, in microseconds. It starts as zeros with `is_searching` set. */
typedef struct {
    bool is_searching; /* no frame has checked out at the present rate */
    unsigned attempt;
    unsigned bursts;                 /* of noise, since the last frame or change of rate */
    int64_t first_noise, last_noise; /* of the latest burst */
} baud_search_t;

int baud_search_rate(const baud_search_t *search);

/* Bytes were read that have not completed a frame. */
void baud_search_hear_noise(baud_search_t *search, int64_t now);
void baud_search_hear_frame(baud_search_t *search);

/* When the rate will have failed, or INT64_MAX. */
int64_t baud_search_deadline(const baud_search_t *search);

/* Moves to the next rate, and from the last one to the first. */
void baud_search_advance(baud_search_t *search);
