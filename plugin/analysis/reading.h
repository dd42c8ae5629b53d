/* Runs a dialect's decoders on a frame without a tree, to learn whether it fits and what it says.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/turn.h"

/* Takes the first of the speaker's messages that fits, or else the first that has the frame's code.
 * SENDER_UNKNOWN tries the messages of both sides. The datapoints last until the next call. */
void reading_try(const turn_t *turn, const dialect_t *dialect, const link_state_t *state, sender_t speaker,
                 reading_t *reading);

/* The message of a damaged frame, by its code alone. */
const message_t *reading_guess(const turn_t *turn, const dialect_t *dialect, sender_t speaker);

void reading_close(void);
