/* Keeps the replies that found no request for a moment, in case theirs was recorded after them.
 *
 * That happens where the wires were recorded apart: by adapters of unequal latency, or in logs of whole seconds.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/context.h"

enum {
    UNMATCHED_MAX = 32 /* past this, the oldest is forgotten */
};

/* A frame with a known message, as pairing sees it. */
typedef struct {
    frame_record_t *record;
    sender_t sender;
    uint16_t sequence;
} message_ref_t;

/* Starts as zeros. */
typedef struct {
    message_ref_t kept[UNMATCHED_MAX]; /* oldest first */
    unsigned count;
} unmatched_replies_t;

static inline message_ref_t
message_ref_of(const frame_context_t *context)
{
    return (message_ref_t){ context->record, context->candidate.sender, context->frame.sequence };
}

static inline bool
message_ref_is_opposite(const message_ref_t *request, sender_t sender)
{
    return request->sender != sender || request->sender == SENDER_UNKNOWN;
}

bool message_ref_answers(const dialect_t *dialect, const message_ref_t *reply, const message_ref_t *request);

void unmatched_keep(unmatched_replies_t *unmatched, const frame_context_t *context);

/* Takes out the oldest that could answer this turn's request. Returns NULL if there is none. */
frame_record_t *unmatched_claim(unmatched_replies_t *unmatched, const frame_context_t *context);
