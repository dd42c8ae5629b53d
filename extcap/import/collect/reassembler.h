/* Joins one source's pieces into frames, and tells a wrapped line from one that was cut short.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/collect/queue.h"

typedef struct reassembler reassembler_t;

/* The reassembler's packets go to `queue`. */
reassembler_t *reassembler_new(const source_t *source, queue_t *queue);
void reassembler_free(reassembler_t *reassembler);

const source_t *reassembler_source(const reassembler_t *reassembler);

void reassembler_add(reassembler_t *reassembler, const piece_t *piece, uint64_t place);

/* Whether a frame has begun and lacks bytes, whether that is just one, and whether these would make it a valid one. */
bool reassembler_is_open(const reassembler_t *reassembler);
bool reassembler_lacks_only_checksum(const reassembler_t *reassembler);
bool reassembler_would_finish(reassembler_t *reassembler, const uint8_t *bytes, size_t length);

/* The place of the first byte that has not reached the queue, or UINT64_MAX. */
uint64_t reassembler_first_held(const reassembler_t *reassembler);

/* Stops waiting to see whether the lines up to `overdue` were wrapped or cut. */
void reassembler_hurry(reassembler_t *reassembler, uint64_t overdue);

/* The input has paused: lets go of all but the start of a frame. */
void reassembler_pause(reassembler_t *reassembler);

/* Nothing that follows belongs to what is held. */
void reassembler_close(reassembler_t *reassembler);
