/* One record as the analysis works on it. Each stage fills its own part, and later stages only read that.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/link.h"
#include "analysis/store.h"
#include "payloads/payload.h"
#include "wire/marks.h"

/* A frame read as one side's message in one dialect. */
typedef struct {
    const message_t *message; /* NULL if that side has no such message */
    sender_t sender;          /* who really sent it, whatever the direction flag says */
    bool is_guess;            /* the frame itself does not show the sender */
    decode_result_t decoded;
} candidate_t;

typedef struct {
    /* From the stream */
    frame_record_t *record;
    wire_t *wire;
    wire_frame_t frame;     /* zeros for a record without a header */
    bool stops_clocks;      /* time has passed unobserved, so nothing that was due can be held against anyone */
    wmem_allocator_t *pool; /* lasts as long as the packet */

    /* From the session */
    const struct session *session;
    const dialect_t *dialect;
    candidate_t candidate;

    /* From rules.c */
    sender_t restarting; /* the side whose silence is excused, or SENDER_UNKNOWN */
    bool can_judge;      /* both sides have been heard, and the times are true; else no reply or timing rule applies */
    bool awaits_other_side;    /* that alone keeps it from being judged */
    bool heartbeats_may_pause; /* the module sleeps, transfers an image, or awaits the version after an update */

    /* From pairing */
    const frame_record_t *early_reply; /* what probably answers this request, though it was recorded first */
} frame_context_t;

/* Adds a finding that holds only in the session's present dialect, to this record or to an earlier one. */
#define context_add_finding_to(context, record, ...) record_add_finding(record, (context)->session, __VA_ARGS__)
#define context_add_finding(context, ...) context_add_finding_to(context, (context)->record, __VA_ARGS__)

/* The time from `since_ns` to this record, at the least that the clock's resolution allows. */
static inline int64_t
context_elapsed(const frame_context_t *context, int64_t since_ns)
{
    int64_t resolution = context->wire->facts.marks & MARK_WHOLE_SECONDS ? 1000 * NS_PER_MS : 0;

    return context->record->time_ns - since_ns - resolution;
}

/* Whether the module is ESPHome or its like, of which nothing that the vendor's module does can be claimed. */
static inline bool
context_has_replacement_module(const frame_context_t *context)
{
    unsigned marks = context->wire->facts.marks;

    return marks & MARKS_BY_FIRMWARE && !(marks & MARK_OBSERVER_IS_MCU);
}

/* Whether this is an event with that mark. */
static inline bool
context_is_event(const frame_context_t *context, mark_t mark)
{
    return context->record->extras && context->record->extras->event_mark == mark;
}

/* For a fault of an earlier frame that only this one reveals. A single pass has shown that frame already, so this
 * one carries the finding too. */
static inline void
context_add_late_finding(const frame_context_t *context, frame_record_t *earlier, fault_t fault, const char *text)
{
    context_add_finding_to(context, earlier, fault, "%s", text);
    context_add_finding(context, fault, "Frame %u: %s", earlier->number, text)->about_earlier = true;
}

static inline bool
frame_is_request(const frame_context_t *context, role_t role)
{
    return record_has_role(context->record, role, false);
}

static inline bool
frame_is_reply(const frame_context_t *context, role_t role)
{
    return record_has_role(context->record, role, true);
}
