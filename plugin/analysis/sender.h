/* Decides who sent a frame: by the direction flag, else by the wire's past, else by the frame itself.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/candidate.h"

/* What the sender logic remembers of a session. Starts as zeros. */
typedef struct {
    bool mcu_sends_version_zero;
    const message_t *last_message;
    sender_t last_sender;
} senders_t;

/* The flag, or the one side that the wire has carried, or SENDER_UNKNOWN. */
sender_t wire_sender(const wire_t *wire);

/* Reads the frame as the message of its most likely sender. Changes no state. */
void sender_read(const senders_t *senders, const frame_context_t *context, const dialect_t *dialect,
                 const link_state_t *state, candidate_t *candidate);

/* Enters the turn's reading in its record and in the wire's past. */
void sender_commit(senders_t *senders, frame_context_t *context, const dialect_t *dialect);

/* The same for a damaged frame, which proves nothing about its wire. */
void sender_commit_damaged(frame_context_t *context, const dialect_t *dialect);
