/* Judges whether a frame starts at one position of a stream.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "wire/framing.h"

typedef enum {
    PROBE_NO_HEADER,
    PROBE_UNDECIDED, /* more bytes will tell */
    PROBE_VALID,
    PROBE_BAD_CHECKSUM,
    PROBE_UNFINISHED, /* a break or a new Gizwits header came before the checksum */
} probe_result_t;

typedef struct {
    probe_result_t result;
    const framing_t *framing;
    size_t length; /* in stream bytes; the least that it can be while undecided */
} probe_t;

/* The stream from the position in question to the last byte read. */
typedef struct {
    const uint8_t *bytes;
    const uint8_t *sums; /* sums[j] - sums[i] is the sum of bytes i to j - 1 */
    size_t length;
    uint64_t position;
    bool at_break; /* nothing that follows belongs to these bytes */
    bool eager;    /* a packet ends here, so do not wait for bytes that may never come */
} window_t;

/* What the probe carries from one call to the next. Starts as zeros. */
typedef struct {
    const framing_t *latest;  /* of the last valid frame */
    const framing_t *settled; /* the only one to try for the headers that it claims; or NULL */
    /* How far the escaped candidate at `position` has been read, so that it is read once. */
    struct {
        uint64_t position;
        size_t consumed, unescaped;
        uint16_t length_field;
        uint8_t sum;
    } walk;
} probe_memory_t;

probe_t probe_window(const window_t *window, probe_memory_t *memory);
void probe_remember_frame(probe_memory_t *memory, const framing_t *framing);
