/* Follows the frames of one link: settles the dialect, and reads them again if it changes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/turn.h"

/* Completes the record of a frame whose header has been read. */
void dialogue_take_turn(turn_t *turn);

/* For a record without a header, which may still be the first to show that something is overdue. */
void dialogue_pass_time(turn_t *turn);

/* Time has passed unobserved, so nothing that was due can be held against anyone. */
void dialogue_stop_clocks(link_t *link);
