/* Follows the frames of one link: settles the dialect, and reads them again if it changes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/context.h"

/* Completes the record of a frame whose header has been read. */
void session_add_frame(frame_context_t *context);

/* For a record without a header, which may still be the first to show that something is overdue. */
void session_pass_time(frame_context_t *context);

/* Time has passed unobserved, so nothing that was due can be held against anyone. */
void session_stop_clocks(link_t *link);
