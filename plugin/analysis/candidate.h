/* Runs a dialect's decoders on a frame without a tree, to learn whether it fits and what it says.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/context.h"

/* Takes the first of the speaker's messages that fits, or else the first that has the frame's code.
 * SENDER_UNKNOWN tries the messages of both sides. The datapoints last until the next call. */
void candidate_try(const frame_context_t *context, const dialect_t *dialect, const link_state_t *state, sender_t sender,
                   candidate_t *candidate);

/* The message of a damaged frame, by its code alone. */
const message_t *candidate_guess(const frame_context_t *context, const dialect_t *dialect, sender_t sender);

void candidate_close(void);
