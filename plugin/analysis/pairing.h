/* Links requests to their replies, and finds replies that are missing, late or asked for again.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/unmatched.h"

enum {
    PAIRING_MAX_OPEN = 32 /* past this, the oldest request is forgotten */
};

typedef struct {
    message_ref_t said;
    frame_record_t *early_reply; /* one that was recorded just before it, or NULL */
    int64_t allowed_ns;
    uint8_t sends; /* 1 for the first */
    bool is_transfer;
    bool is_optional;
    bool is_overdue;
    bool was_resent;
} open_request_t;

/* Starts as zeros. */
typedef struct {
    open_request_t open[PAIRING_MAX_OPEN]; /* oldest first */
    unsigned count;
    unmatched_replies_t unmatched;
    unsigned early_replies; /* since a request last had one and then a reply in the right order too */
    unsigned owed_replies;  /* to the other copies of the request that was just answered */
    bool heartbeat_was_answered;
    unsigned boot_probes;
    frame_record_t **by_sequence; /* each side's last frame of each number or command, for a rejection */
} pairing_t;

void pairing_add_frame(pairing_t *pairing, frame_context_t *context);
void pairing_take_damaged(pairing_t *pairing, frame_context_t *context);
void pairing_check_time(pairing_t *pairing, const frame_context_t *context);
void pairing_forget(pairing_t *pairing);
