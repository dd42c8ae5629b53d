/* Pairing's knowledge of replies that were recorded before their requests.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/context.h"

enum {
    MAX_UNMATCHED = 32 /* past this, the oldest is forgotten */
};

/* A frame with a known message, as pairing sees it. */
typedef struct {
    frame_record_t *record;
    sender_t sender;
    uint16_t sequence;
} message_ref_t;

/* Starts as zeros. */
typedef struct {
    message_ref_t unmatched[MAX_UNMATCHED]; /* replies that found no request, oldest first */
    unsigned unmatched_count;
    unsigned seen; /* early replies since one last proved to be a mistake */
} early_replies_t;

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

/* How far one wire's times may run ahead of the other's. */
#define LONGEST_LEAD_NS (100 * NS_PER_MS)

/* Whether too little time lies between the two to say which wire spoke first. */
static inline bool
order_is_uncertain(const frame_context_t *context, const frame_record_t *earlier)
{
    return earlier->time_ns <= context->record->time_ns &&
           context_elapsed(context, earlier->time_ns) <= LONGEST_LEAD_NS;
}

/* Whether the wires have shown that they are recorded out of step. One early reply can be chance, as when a
 * capture starts with the reply to a request that it lacks. */
static inline bool
wires_are_out_of_step(const early_replies_t *early)
{
    return early->seen > 1;
}

/* Keeps a frame that answers no open request. */
void early_replies_keep(early_replies_t *early, const frame_context_t *context);

/* Takes out the oldest kept frame that could answer this request. Returns NULL if there is none. */
frame_record_t *early_replies_claim(early_replies_t *early, const frame_context_t *context);
