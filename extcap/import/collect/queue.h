/* Keeps packets until their place in the log's order is sure, and drops what a second logger repeats.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/collect/piece.h"

typedef struct queue queue_t;

queue_t *queue_new(void);
void queue_free(queue_t *queue);

/* Copies the entry. */
void queue_push(queue_t *queue, const log_packet_t *entry, places_t places);

/* Completes the waiting entries that await a payload and start as this one does. */
void queue_supply_payload(queue_t *queue, const uint8_t *payload, size_t length);

/* The next entry, valid until the next call, or NULL. No entry is still to come before `settled`.
 * Entries up to `overdue` wait for nothing, and neither do those of a full queue. */
log_packet_t *queue_pop(queue_t *queue, uint64_t settled, uint64_t overdue, places_t *places);

/* Of all that was ever pushed. */
const packet_counts_t *queue_counts(const queue_t *queue);

bool queue_is_full(const queue_t *queue);
