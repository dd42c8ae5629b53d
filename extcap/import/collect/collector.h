/* Turns the pieces of one log, from any number of sources, into packets in the log's order.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/collect/notes.h"
#include "import/collect/queue.h"

typedef struct collector collector_t;

collector_t *collector_new(void);
void collector_free(collector_t *collector);

/* A source like `model` for a wire that the log itself names. It lives as long as the link. */
const source_t *collector_named_source(collector_t *collector, const source_t *model, const char *name, size_t length);

void collector_add(collector_t *collector, const piece_t *piece);

/* Adds a packet that needs no cutting. */
void collector_add_entry(collector_t *collector, const log_packet_t *entry);

/* Gives the whole payload of a frame that was added with `awaits_payload`. */
void collector_supply_payload(collector_t *collector, const uint8_t *payload, size_t length);

/* The user's own words, in UTF-8. */
void collector_add_note(collector_t *collector, note_kind_t kind, const char *text, size_t length);

/* Whether the source has begun a frame that lacks bytes, whether that is just one, and whether these are the ones. */
bool collector_is_open(collector_t *collector, const source_t *source);
bool collector_lacks_only_checksum(collector_t *collector, const source_t *source);
bool collector_would_finish(collector_t *collector, const source_t *source, const uint8_t *bytes, size_t length);

/* For live input: whatever has waited since the last tick stops waiting. `paused` says that nothing came. */
void collector_tick(collector_t *collector, bool paused);
void collector_end(collector_t *collector);

/* The next packet that is ready, valid until the next call, or NULL. */
const log_packet_t *collector_next(collector_t *collector);

/* Once that is full, call collector_next() before adding more. */
const queue_t *collector_queue(const collector_t *collector);
