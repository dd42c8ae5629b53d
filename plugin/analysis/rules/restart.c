/* Knows when one side has good reason to be silent: after an update, or after a reset that it acknowledged.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/rules/restart.h"

static const int64_t longest_restart_ns = 60000 * NS_PER_MS;

sender_t
restart_excused_side(restart_t *restart, const frame_context_t *context)
{
    if (restart->side && context->record->is_timed && context_elapsed(context, restart->since_ns) > longest_restart_ns)
        restart->side = SENDER_UNKNOWN;
    return restart->side;
}

/* An MCU may go on answering for a while before it starts the new image, so only its start ends that wait. */
void
restart_add_frame(restart_t *restart, const frame_context_t *context, bool ends_update)
{
    const message_t *message = context->record->message;
    int64_t now = context->record->time_ns;

    if (ends_update)
        *restart = (restart_t){ .side = SENDER_MCU, .is_for_update = true, .since_ns = now };
    else if (message && message->is_reply && message->command->restarts)
        *restart = (restart_t){ .side = context->candidate.sender, .since_ns = now };
    else if (restart->is_for_update ? context->candidate.decoded.mcu_started
                                    : context->candidate.sender == restart->side)
        restart->side = SENDER_UNKNOWN;
}
