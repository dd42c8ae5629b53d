/* Joins one source's pieces into frames, and tells a wrapped line from one that was cut short.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "logs/link/queue.h"

typedef struct lane lane_t;

/* The lane's packets go to `queue`. */
lane_t *lane_new(const source_t *source, queue_t *queue);
void lane_free(lane_t *lane);

const source_t *lane_source(const lane_t *lane);

void lane_add(lane_t *lane, const piece_t *piece, uint64_t place);

/* Whether a frame has begun and lacks bytes, and whether these would make it a valid one. */
bool lane_is_open(const lane_t *lane);
bool lane_would_finish(lane_t *lane, const uint8_t *bytes, size_t length);

/* The place of the first byte that has not reached the queue, or UINT64_MAX. */
uint64_t lane_first_held(const lane_t *lane);

/* Stops waiting to see whether the lines up to `overdue` were wrapped or cut. */
void lane_hurry(lane_t *lane, uint64_t overdue);

/* The input has paused: lets go of all but the start of a frame. */
void lane_pause(lane_t *lane);

/* Nothing that follows belongs to what is held. */
void lane_close(lane_t *lane);
