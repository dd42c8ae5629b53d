/* Turns the pieces of one log, from any number of sources, into packets in the log's order.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "logs/link/piece.h"

typedef struct link link_t;

link_t *link_new(void);
void link_free(link_t *link);

/* A source like `model` for a wire that the log itself names. It lives as long as the link. */
const source_t *link_named_source(link_t *link, const source_t *model, const char *name, size_t length);

void link_add(link_t *link, const piece_t *piece);

/* Adds a packet that needs no cutting. */
void link_add_entry(link_t *link, const entry_t *entry);

/* Whether the source has begun a frame that lacks bytes, and whether these are just what it lacks. */
bool link_is_open(link_t *link, const source_t *source);
bool link_would_finish(link_t *link, const source_t *source, const uint8_t *bytes, size_t length);

/* For live input: whatever has waited since the last tick stops waiting. `paused` says that nothing came. */
void link_tick(link_t *link, bool paused);
void link_end(link_t *link);

/* The next packet that is ready, valid until the next call, or NULL. */
const entry_t *link_next(link_t *link);

const tally_t *link_tally(const link_t *link);

/* Whether so many packets wait that link_next() should be called before more is added. */
bool link_is_full(const link_t *link);
