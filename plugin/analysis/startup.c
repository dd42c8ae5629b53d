/* The rules on start-up: the order of its steps, and an MCU that starts again.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/startup.h"

#include "analysis/store.h"

static bool
is_done(const startup_t *startup, role_t step)
{
    return startup->done >> step & 1;
}

static void
check_restart(startup_t *startup, const frame_context_t *context)
{
    if (context->candidate.decoded.mcu_started) {
        if (startup->mcu_has_answered && context->restarting != SENDER_MCU)
            record_add_finding(context->record, FAULT_MCU_RESTART,
                               "The MCU restarted: it answers as to its first heartbeat");
        startup->is_watched = !startup->mcu_has_answered;
        startup->done = 0;
    }
    startup->mcu_has_answered |= context->candidate.sender == SENDER_MCU && context->record->message->is_reply;
}

static void
check_order(const startup_t *startup, const frame_context_t *context)
{
    const message_t *message = context->record->message;
    const command_t *command = message->command;

    if (command->after && startup->is_watched && !is_done(startup, command->after))
        record_add_finding(context->record, FAULT_STARTUP_ORDER, "%s must come after %s", message->name,
                           step_noun(command->after));
    else if (command->before && is_done(startup, command->before))
        record_add_finding(context->record, FAULT_STARTUP_ORDER, "%s must come before %s", message->name,
                           step_noun(command->before));
    else if (command->role == ROLE_PRODUCT && startup->skipped)
        record_add_finding(context->record, FAULT_STARTUP_ORDER, "%s must come before frame %u", message->name,
                           startup->skipped);
}

/* A module that only saw the MCU restart goes straight to the last steps, which is no fault in itself. */
static void
follow_request(startup_t *startup, const frame_context_t *context)
{
    role_t role = context->record->message->command->role;

    if (role > ROLE_PRODUCT && role <= ROLE_QUERY && !startup->out_of_order && !is_done(startup, ROLE_PRODUCT))
        startup->out_of_order = context->record;
    if (role == ROLE_HEARTBEAT || role == ROLE_PRODUCT)
        startup->skipped = 0;
    if (role == ROLE_PRODUCT) {
        startup->is_watched = true;
        startup->out_of_order = NULL;
        startup->done = context->has_early_reply ? startup->done : 0;
    } else if (role == ROLE_NETWORK || role == ROLE_QUERY) {
        if (startup->is_watched && !is_done(startup, ROLE_PRODUCT))
            startup->skipped = context->record->number;
        startup->is_watched = false;
    }
}

/* A request that was recorded just before the product info may have been sent after it. */
static void
follow_reply(startup_t *startup, const frame_context_t *context)
{
    role_t role = context->record->message->command->role;

    if (role == ROLE_PRODUCT) {
        if (startup->out_of_order && context_follows_closely(context, startup->out_of_order)) {
            record_drop_finding(startup->out_of_order, FAULT_STARTUP_ORDER);
            startup->skipped = 0;
        }
        startup->out_of_order = NULL;
        startup->done = 0;
    }
    startup->done |= 1U << role;
}

void
startup_add_frame(startup_t *startup, const frame_context_t *context)
{
    const message_t *message = context->record->message;

    if (!message)
        return;
    check_restart(startup, context);
    if (message->is_reply) {
        follow_reply(startup, context);
        return;
    }
    if (context->can_judge)
        check_order(startup, context);
    follow_request(startup, context);
}
