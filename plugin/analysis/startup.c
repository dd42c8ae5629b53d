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
check_restart(startup_t *startup, const turn_t *turn)
{
    if (turn->reading.facts.mcu_started) {
        if (startup->mcu_has_answered && turn->restarting != SENDER_MCU)
            record_add_finding(turn->record, FAULT_MCU_RESTART,
                               "The MCU restarted: it answers as to its first heartbeat");
        startup->is_watched = !startup->mcu_has_answered;
        startup->done = 0;
    }
    startup->mcu_has_answered |= turn->reading.speaker == SENDER_MCU && turn->record->message->is_reply;
}

static void
check_order(const startup_t *startup, const turn_t *turn)
{
    const message_t *message = turn->record->message;
    const command_t *command = message->command;

    if (command->after && startup->is_watched && !is_done(startup, command->after))
        record_add_finding(turn->record, FAULT_STARTUP_ORDER, "%s must come after %s", message->name,
                           step_noun(command->after));
    else if (command->before && is_done(startup, command->before))
        record_add_finding(turn->record, FAULT_STARTUP_ORDER, "%s must come before %s", message->name,
                           step_noun(command->before));
    else if (command->role == ROLE_PRODUCT && startup->skipped)
        record_add_finding(turn->record, FAULT_STARTUP_ORDER, "%s must come before frame %u", message->name,
                           startup->skipped);
}

/* A module that only saw the MCU restart goes straight to the last steps, which is no fault in itself. */
static void
follow_request(startup_t *startup, const turn_t *turn)
{
    role_t role = turn->record->message->command->role;

    if (role > ROLE_PRODUCT && role <= ROLE_QUERY && !startup->hasty && !is_done(startup, ROLE_PRODUCT))
        startup->hasty = turn->record;
    if (role == ROLE_HEARTBEAT || role == ROLE_PRODUCT)
        startup->skipped = 0;
    if (role == ROLE_PRODUCT) {
        startup->is_watched = true;
        startup->hasty = NULL;
        startup->done = turn->has_early_reply ? startup->done : 0;
    } else if (role == ROLE_NETWORK || role == ROLE_QUERY) {
        if (startup->is_watched && !is_done(startup, ROLE_PRODUCT))
            startup->skipped = turn->record->number;
        startup->is_watched = false;
    }
}

/* A request that was recorded just before the product info may have been sent after it. */
static void
follow_reply(startup_t *startup, const turn_t *turn)
{
    role_t role = turn->record->message->command->role;

    if (role == ROLE_PRODUCT) {
        if (startup->hasty && turn_follows_closely(turn, startup->hasty)) {
            record_drop_finding(startup->hasty, FAULT_STARTUP_ORDER);
            startup->skipped = 0;
        }
        startup->hasty = NULL;
        startup->done = 0;
    }
    startup->done |= 1U << role;
}

void
startup_take_turn(startup_t *startup, const turn_t *turn)
{
    const message_t *message = turn->record->message;

    if (!message)
        return;
    check_restart(startup, turn);
    if (message->is_reply) {
        follow_reply(startup, turn);
        return;
    }
    if (turn->can_judge)
        check_order(startup, turn);
    follow_request(startup, turn);
}
