/* Decides who sent a frame: by the direction flag, else by the wire's past, else by the frame itself.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/identify/candidate.h"

/* What the sender logic remembers of a session. Starts as zeros. */
typedef struct {
    bool mcu_sends_version_zero;
    const command_t *open_command; /* of the last frame, if that was a request */
    sender_t last_sender;
} senders_t;

/* These read the frame as the message of its most likely sender, and change no state. */
candidate_t sender_identify(const senders_t *senders, const frame_context_t *context, const dialect_t *dialect,
                            const link_state_t *state);
candidate_t sender_identify_damaged(const frame_context_t *context, const dialect_t *dialect);

/* Enters the context's candidate in its record and in the wire's past. */
void sender_commit(senders_t *senders, const frame_context_t *context);
void senders_reset(senders_t *senders, const link_t *link);
