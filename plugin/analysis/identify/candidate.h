/* Runs a dialect's decoders on a frame without a tree, to learn whether it fits and what it says.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/context.h"

/* Takes the first of the sender's messages that fits, or else the first that has the frame's code.
 * SENDER_UNKNOWN tries the messages of both sides. It changes no state. */
candidate_t candidate_decode(const frame_context_t *context, const dialect_t *dialect, const link_state_t *state,
                             sender_t sender);

/* The message of a frame by its code and sub-command alone, or NULL. */
const message_t *candidate_guess(const frame_context_t *context, const dialect_t *dialect, sender_t sender);
