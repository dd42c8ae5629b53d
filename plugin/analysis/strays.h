/* Keeps the replies that found no request for a moment, in case theirs was recorded after them.
 *
 * That happens where the wires were recorded apart: by adapters of unequal latency, or in logs of whole seconds.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/turn.h"

enum {
    STRAYS_MAX = 32 /* past this, the oldest is forgotten */
};

/* A frame with a known message, as pairing sees it. */
typedef struct {
    frame_record_t *record;
    sender_t speaker;
    uint16_t sequence;
} utterance_t;

/* Starts as zeros. */
typedef struct {
    utterance_t kept[STRAYS_MAX]; /* oldest first */
    unsigned count;
} strays_t;

static inline utterance_t
utterance_of(const turn_t *turn)
{
    return (utterance_t){ turn->record, turn->reading.speaker, turn->frame.sequence };
}

static inline bool
utterance_is_opposite(const utterance_t *request, sender_t speaker)
{
    return request->speaker != speaker || request->speaker == SENDER_UNKNOWN;
}

bool utterance_answers(const dialect_t *dialect, const utterance_t *reply, const utterance_t *request);

void strays_keep(strays_t *strays, const turn_t *turn);

/* Takes out the oldest that could answer this turn's request. Returns NULL if there is none. */
frame_record_t *strays_claim(strays_t *strays, const turn_t *turn);
