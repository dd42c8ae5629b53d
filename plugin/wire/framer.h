/* Cuts one wire's byte stream into frames, damaged frames and noise.
 *
 * Invariants:
 * - The spans, joined, are exactly the bytes fed.
 * - How the bytes were divided among calls changes no frame, only how noise is grouped. The one exception
 *   is a wire's first frame under FRAMER_EAGER, where the end of a packet decides for or against a rare framing.
 * - The leftmost plausible header owns the bytes until its checksum arrives.
 * - Time is linear in the input, and a drained framer holds at most two frames and one span of noise.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "wire/framing.h"

enum {
    FRAMER_MAX_NOISE = 4096 /* longer noise comes as several spans */
};

typedef enum {
    SPAN_NOISE,
    SPAN_FRAME,
    SPAN_BAD_CHECKSUM,
    SPAN_INTERRUPTED, /* the checksum was wrong, and a valid frame starts where this span ends */
    SPAN_ABANDONED,   /* a header whose checksum never came */
    SPAN_LATE_ESCAPE, /* the last byte of a Gizwits frame that FRAMER_EAGER has released already */
} span_kind_t;

typedef struct {
    span_kind_t kind;
    const framing_t *framing; /* may be NULL for noise */
    const uint8_t *bytes;     /* valid until the next framer_feed() */
    size_t length;
    uint64_t position; /* of the first byte in the stream */
} span_t;

typedef enum {
    FRAMER_PATIENT, /* gather noise until something else starts */
    FRAMER_EAGER,   /* release all that is certain, as at the end of a packet */
    FRAMER_BREAK,   /* release everything: what follows is no part of it */
} framer_mode_t;

typedef struct framer framer_t;

framer_t *framer_new(void);
void framer_free(framer_t *framer);

void framer_feed(framer_t *framer, const uint8_t *bytes, size_t length);

/* Takes the next span. Call it until it fails before feeding more. */
bool framer_next(framer_t *framer, framer_mode_t mode, span_t *span);

/* The bytes fed and not yet taken, as a span of noise. */
span_t framer_held(const framer_t *framer);

/* Whether a break now would release a valid frame. */
bool framer_holds_frame(const framer_t *framer);
