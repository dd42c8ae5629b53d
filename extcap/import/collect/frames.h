/* Asks questions about frames in bytes at rest, by which the readers tell bytes from words.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "wire/framing.h"

typedef enum {
    PROBED_NOISE,
    PROBED_HALF_HEADER, /* the bytes end in what may become a header */
    PROBED_UNFINISHED,
    PROBED_DAMAGED,
    PROBED_VALID,
} probed_t;

/* What the bytes start with. `frame_length`, unless NULL, is set for a valid or damaged frame. */
probed_t frames_probe(const uint8_t *bytes, size_t length, size_t *frame_length);

/* The same, at a cost that does not grow with the frame. `sums` are the bytes' running sums, one entry longer. */
probed_t frames_probe_summed(const uint8_t *bytes, const uint8_t *sums, size_t length, size_t *frame_length);

/* Reads the header of the valid frame that the bytes start with. Escapes are left as they are. */
bool frames_parse(const uint8_t *bytes, size_t length, wire_frame_t *frame);

/* Whether the bytes are one frame up to the end of its payload. */
bool frames_lack_only_checksum(const uint8_t *bytes, size_t length);

bool frames_start_with_header(const uint8_t *bytes, size_t length);

/* The first position whose probe result is at least `least`, or else `length`. */
size_t frames_find(const uint8_t *bytes, size_t length, probed_t least);

/* Where the last valid frame ends, or 0. */
size_t frames_last_end(const uint8_t *bytes, size_t length);

/* How far valid frames follow each other from the start. */
size_t frames_chain_length(const uint8_t *bytes, size_t length);
