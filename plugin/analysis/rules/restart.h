/* Knows when one side has good reason to be silent: after an update, or after a reset that it acknowledged.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/context.h"

/* Starts as zeros. */
typedef struct {
    sender_t side; /* SENDER_UNKNOWN while neither is restarting */
    bool is_for_update;
    int64_t since_ns;
} restart_t;

/* The side that is restarting as of this frame, or SENDER_UNKNOWN. */
sender_t restart_excused_side(restart_t *restart, const frame_context_t *context);

void restart_add_frame(restart_t *restart, const frame_context_t *context, bool ends_update);
