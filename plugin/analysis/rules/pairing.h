/* Links requests to their replies, and finds replies that are missing, late or asked for again.
 * No other code links frames, or knows that wires can be recorded out of step.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/rules/deadlines.h"

enum {
    PAIRING_MAX_OPEN = 32, /* past this, the oldest request is forgotten */
};

/* Starts as zeros. */
typedef struct {
    open_request_t open[PAIRING_MAX_OPEN]; /* oldest first */
    unsigned count;
    early_replies_t early;
    deadlines_t deadlines;
    unsigned owed_replies;          /* to the other copies of the request that was just answered */
    frame_record_t *(*latest)[256]; /* each side's last frame of each sequence number, or else of each command */
} pairing_t;

/* Sets the context's `early_reply`. */
void pairing_add_frame(pairing_t *pairing, frame_context_t *context);
void pairing_add_damaged(pairing_t *pairing, const frame_context_t *context);
void pairing_check_time(pairing_t *pairing, const frame_context_t *context);
void pairing_excuse_open(pairing_t *pairing);
void pairing_forget(pairing_t *pairing);

/* Makes this report the response to a write, unless the write has a reply of its own. */
void pairing_link_confirmation(const frame_context_t *context, frame_record_t *write);
