/* The part of pairing that finds replies that are missing, late or asked for again.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/rules/early_replies.h"

enum {
    DEADLINES_MAX_HELD = 64
};

typedef struct {
    message_ref_t ref;
    frame_record_t *early_reply; /* one that was recorded just before it, or NULL */
    int64_t allowed_ns;
    uint8_t sends; /* 1 for the first */
    bool is_transfer;
    bool is_optional; /* it is no fault if no reply, or no further one, comes */
    bool is_overdue;
    bool was_resent;
    bool precedes_boot; /* the MCU may not have been up yet */
} open_request_t;

typedef struct {
    frame_record_t *record;
    fault_t fault;
    const char *text;
} held_finding_t;

/* Starts as zeros. */
typedef struct {
    bool heartbeat_was_answered;
    unsigned boot_heartbeats, opening_requests;
    held_finding_t held[DEADLINES_MAX_HELD]; /* until the other side is heard */
    unsigned held_count;
} deadlines_t;

static inline bool
request_is_past_deadline(const frame_context_t *context, const open_request_t *request)
{
    return context_elapsed(context, request->ref.record->time_ns) > request->allowed_ns;
}

/* The context's frame as a request. */
open_request_t deadlines_new_request(deadlines_t *deadlines, const frame_context_t *context,
                                     frame_record_t *early_reply);

/* In both, `earlier` is the last open request of the same command and side as the context's. */
void deadlines_compare_with_earlier(deadlines_t *deadlines, const frame_context_t *context, open_request_t *request,
                                    open_request_t *earlier);
void deadlines_excuse_boot_heartbeat(deadlines_t *deadlines, const frame_context_t *context, open_request_t *earlier);

/* The context's frame is the first reply to `request`. */
void deadlines_add_reply(deadlines_t *deadlines, const frame_context_t *context, open_request_t *request);
void deadlines_expire(deadlines_t *deadlines, const frame_context_t *context, open_request_t *request);

/* Adds the findings that were held back, once both sides have been heard. */
void deadlines_release_held(deadlines_t *deadlines, const frame_context_t *context);
