/* One frame as the analysis works on it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/link.h"
#include "payloads/payload.h"
#include "wire/marks.h"

#define NS_PER_MS INT64_C(1000000)

/* How far one wire's times may run ahead: adapters hold bytes back for 16 ms or more, and ESPHome's logger for 100. */
#define WIRE_LEAD_NS (100 * NS_PER_MS)

/* A frame read as one side's message in one dialect. */
typedef struct {
    const message_t *message; /* NULL if that side has no such message */
    sender_t sender;          /* who really sent it, whatever the direction flag says */
    bool is_guess;            /* only a hint chose the speaker */
    decode_result_t decoded;
} candidate_t;

typedef struct {
    frame_record_t *record;
    wire_t *wire;
    wire_frame_t frame;
    const dialect_t *hint;
    wmem_allocator_t *pool;
    candidate_t candidate;

    /* Set for the rules */
    const dialect_t *dialect;
    sender_t restarting; /* the side whose silence is excused, or SENDER_UNKNOWN */

    /* Whether both sides have been heard, and the times are true. No reply or timing rule applies otherwise. */
    bool can_judge;
    bool has_early_reply; /* the frame that answers this request may have been recorded before it */
} frame_context_t;

/* The time from `since_ns` to this turn, at the least that the clock's resolution allows. */
static inline int64_t
context_elapsed(const frame_context_t *context, int64_t since_ns)
{
    return context->record->time_ns - since_ns - (context->wire->marks & MARK_WHOLE_SECONDS ? 1000 * NS_PER_MS : 0);
}

/* Whether too little time lies between them to say which wire spoke first. */
static inline bool
context_follows_closely(const frame_context_t *context, const frame_record_t *earlier)
{
    return earlier->time_ns <= context->record->time_ns && context_elapsed(context, earlier->time_ns) <= WIRE_LEAD_NS;
}

static inline bool
frame_is(const frame_context_t *context, role_t role, bool is_reply)
{
    return record_has_role(context->record, role, is_reply);
}
