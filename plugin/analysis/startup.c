/* The rules on start-up: the order of its steps, and an MCU that starts again.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/startup.h"

#include "analysis/store.h"

/* Each side is judged by its own frames, since only the order within one wire is certain. */
static bool
is_done(const startup_t *startup, const turn_t *turn, role_t step)
{
    return startup->done[turn->reading.speaker] >> step & 1;
}

static void
check_restart(startup_t *startup, const turn_t *turn)
{
    if (turn->reading.facts.mcu_started) {
        if (startup->mcu_has_answered && turn->restarting != SENDER_MCU)
            record_add_finding(turn->record, FAULT_MCU_RESTART,
                               "The MCU restarted: it answers as to its first heartbeat");
        startup->is_watched = !startup->mcu_has_answered;
        startup->done[SENDER_MCU] = 0;
    }
    startup->mcu_has_answered |= turn->reading.speaker == SENDER_MCU && turn->record->message->is_reply;
}

static void
check_order(const startup_t *startup, const turn_t *turn)
{
    const message_t *message = turn->record->message;
    const command_t *command = message->command;

    if (command->after && startup->is_watched && !is_done(startup, turn, command->after))
        record_add_finding(turn->record, FAULT_STARTUP_ORDER, "%s must come after %s", message->name,
                           step_noun(command->after));
    else if (command->before && is_done(startup, turn, command->before))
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

    if (role == ROLE_HEARTBEAT || role == ROLE_PRODUCT)
        startup->skipped = 0;
    if (role == ROLE_PRODUCT) {
        startup->is_watched = true;
    } else if (role == ROLE_NETWORK || role == ROLE_QUERY) {
        if (startup->is_watched && !is_done(startup, turn, ROLE_PRODUCT))
            startup->skipped = turn->record->number;
        startup->is_watched = false;
    }
}

void
startup_take_turn(startup_t *startup, const turn_t *turn)
{
    const message_t *message = turn->record->message;

    if (!message)
        return;
    check_restart(startup, turn);
    if (!message->is_reply && turn->can_judge)
        check_order(startup, turn);
    if (!message->is_reply)
        follow_request(startup, turn);

    /* The product info begins a handshake anew. */
    unsigned *done = &startup->done[turn->reading.speaker];
    *done = (message->command->role == ROLE_PRODUCT ? 0 : *done) | 1U << message->command->role;
}
