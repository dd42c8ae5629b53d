/* Follows the frames of one link: settles the dialect, then gives each frame to every rule.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/turn.h"

/* Completes the record of a frame whose header has been read. */
void dialogue_take_turn(turn_t *turn);

/* Time has passed unobserved, so nothing that was due can be held against anyone. */
void dialogue_stop_clocks(link_t *link);
