/* The one tracker of start-up. It judges the order of the steps and an MCU that starts again, and keeps the
 * handshake for the summary.
 *
 * Start-up is the heartbeat, the product info, the working mode, the network state and the datapoint query, or those
 * of them that the dialect has. The module asks each in turn, and repeats a request until it likes the reply.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/rules/startup.h"

#include "analysis/rules/pairing.h"

enum {
    RESETS_IN_A_LOOP = 4
};

static const int64_t longest_reset_gap_ns = 120000 * NS_PER_MS;
static const int64_t longest_boot_loop_ns = 15000 * NS_PER_MS;

/* A waiting module asks every 1 to 3 s, and a content one sends a heartbeat every 10 s or more. */
static const int64_t shortest_hurried_ns = 500 * NS_PER_MS;
static const int64_t longest_hurried_ns = 5000 * NS_PER_MS;

static bool
is_answered(const startup_t *startup, role_t step)
{
    return startup->answered >> step & 1;
}

/* The reply says whether this is the first heartbeat since the MCU started. Tasmota sends its first only after the
 * rest of start-up, so nothing but an earlier heartbeat shows a restart. */
static void
check_restart(startup_t *startup, const frame_context_t *context)
{
    if (context->candidate.decoded.mcu_started) {
        if (startup->mcu_has_answered_heartbeat && context->restarting != SENDER_MCU)
            context_add_finding(context, FAULT_MCU_RESTART, "The MCU restarted: it answers as to its first heartbeat");
        startup->is_watched = !startup->mcu_has_answered;
        startup->answered = 0;
    }
    startup->mcu_has_answered |= context->candidate.sender == SENDER_MCU && context->record->message->is_reply;
    startup->mcu_has_answered_heartbeat |= frame_is_reply(context, ROLE_HEARTBEAT);
}

/* Whether the module starts up once more, though the MCU has neither restarted nor asked for that. */
static bool
starts_up_unasked(const startup_t *startup, const frame_context_t *context)
{
    const handshake_t *handshake = &startup->handshake;

    if (!frame_is_request(context, ROLE_PRODUCT) || handshake->latest.furthest < ROLE_NETWORK || !startup->answered)
        return false;
    /* A rule in Tasmota can poll with 01 and 08, but only a start-up gives the network state. */
    if (context_has_replacement_module(context) && handshake->latest.steps[ROLE_NETWORK].requests == 0)
        return false;
    /* A module that sleeps starts up often by design. */
    if (context->dialect->limits->module_is_switched || context->heartbeats_may_pause)
        return false;
    return !startup->reset_was_asked;
}

/* A user who tries the ways of pairing resets the module two or three times. */
static void
check_resets(startup_t *startup, const frame_context_t *context)
{
    const message_t *message = context->record->message;
    bool is_asked = message->command->restarts && !message->is_reply && context->candidate.sender == SENDER_MCU;
    bool is_reset = is_asked || starts_up_unasked(startup, context);

    if (is_asked || frame_is_request(context, ROLE_PRODUCT))
        startup->reset_was_asked = is_asked;
    if (!is_reset || !context->record->is_timed)
        return;

    /* Its user restarts replacement firmware for each change, and a battery device of another kind may wake up. */
    bool has_other_reasons =
        !is_asked && (context_has_replacement_module(context) || !context->dialect->limits->heartbeat_ms);
    if (context_elapsed(context, startup->last_reset_ns) >
        (has_other_reasons ? longest_boot_loop_ns : longest_reset_gap_ns))
        startup->resets = 0;
    startup->last_reset_ns = context->record->time_ns;
    if (++startup->resets >= RESETS_IN_A_LOOP)
        context_add_finding(context, FAULT_RESET_LOOP,
                            is_asked ? "The MCU resets the module, which makes %u resets in a row"
                                     : "The module starts up again, which makes %u resets in a row",
                            startup->resets);
}

void
startup_forget_mcu(startup_t *startup)
{
    startup->mcu_has_answered = startup->mcu_has_answered_heartbeat = false;
}

/* Each row says what it must follow or precede. A step that is missing proves nothing unless the capture holds the
 * start-up from its beginning. */
static void
check_order(const startup_t *startup, const frame_context_t *context)
{
    const message_t *message = context->record->message;
    const command_t *command = message->command;

    if (command->after && startup->is_watched && !is_answered(startup, command->after))
        context_add_finding(context, FAULT_STARTUP_ORDER, "%s must come after %s", message->name,
                            step_noun(command->after));
    else if (command->before && is_answered(startup, command->before))
        context_add_finding(context, FAULT_STARTUP_ORDER, "%s must come before %s", message->name,
                            step_noun(command->before));
    else if (command->role == ROLE_PRODUCT && startup->skipped)
        context_add_finding(context, FAULT_STARTUP_ORDER, "%s must come before frame %u", message->name,
                            startup->skipped);
}

/* A module that only saw the MCU restart goes straight to the last steps, which is no fault in itself. */
static void
follow_request(startup_t *startup, const frame_context_t *context)
{
    role_t role = context->record->message->command->role;

    if (role > ROLE_PRODUCT && role <= ROLE_QUERY && !startup->out_of_order && !is_answered(startup, ROLE_PRODUCT))
        startup->out_of_order = context->record;
    if (role == ROLE_HEARTBEAT || role == ROLE_PRODUCT)
        startup->skipped = 0;
    if (role == ROLE_PRODUCT) {
        startup->is_watched = true;
        startup->out_of_order = NULL;
        startup->answered = context->early_reply ? startup->answered : 0;
    } else if (role == ROLE_NETWORK || role == ROLE_QUERY) {
        if (startup->is_watched && !is_answered(startup, ROLE_PRODUCT))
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
        if (startup->out_of_order && order_is_uncertain(context, startup->out_of_order)) {
            record_drop_finding(startup->out_of_order, FAULT_STARTUP_ORDER);
            startup->skipped = 0;
        }
        startup->out_of_order = NULL;
        startup->answered = 0;
    }
    startup->answered |= 1U << role;
}

static void
find_steps(handshake_t *handshake, const dialect_t *dialect)
{
    memset((void *)handshake->commands, 0, sizeof handshake->commands);
    for (unsigned i = dialect->rows->len; i-- > 0;) {
        const command_t *row = dialect->rows->pdata[i];

        if (row->role > ROLE_NONE && row->role <= ROLE_QUERY)
            handshake->commands[row->role] = row;
    }

    /* Where heartbeats only fill silences, start-up does not wait for one. */
    const command_t *heartbeat = handshake->commands[ROLE_HEARTBEAT];
    if (heartbeat && (heartbeat->reply_optional || dialect->limits->heartbeat_when_quiet))
        handshake->commands[ROLE_HEARTBEAT] = NULL;
    handshake->dialect = dialect;
}

static bool
is_malformed(const frame_record_t *reply)
{
    if (reply->kind != RECORD_FRAME)
        return reply->kind != RECORD_CUT;
    if (record_has_role(reply, ROLE_PRODUCT, true) && !reply->state->product_id)
        return true;
    return record_has_fault(reply, FAULT_BAD_LENGTH);
}

static void
note_reply(handshake_step_t *step, const frame_record_t *reply)
{
    uint32_t *first = is_malformed(reply) ? &step->malformed_in : &step->answered_in;

    if (*first == 0)
        *first = reply->number;
}

static void
note_request(handshake_step_t *step, const frame_context_t *context)
{
    const frame_record_t *record = context->record;
    int64_t gap = record->time_ns - step->last_asked_ns;
    bool is_hurried = record->is_timed && gap >= shortest_hurried_ns && gap <= longest_hurried_ns;

    step->hurried = is_hurried && step->requests > 0 ? step->hurried + 1 : 0;
    step->last_asked_ns = record->time_ns;
    if (step->requests++ == 0)
        step->asked_in = record->number;
    if (context->early_reply)
        note_reply(step, context->early_reply);
}

static void
follow_handshake(handshake_t *handshake, const frame_context_t *context)
{
    const frame_record_t *record = context->record;
    handshake_attempt_t *attempt = &handshake->latest;
    role_t role = record->message->command->role;

    handshake->heard[record->sender] = true;
    if (role == ROLE_REPORT && record->request && record_has_role(record->request, ROLE_QUERY, false) &&
        !attempt->steps[ROLE_QUERY].answered_in && attempt->steps[ROLE_QUERY].requests > 0)
        attempt->steps[ROLE_QUERY].answered_in = record->number;
    if (role > ROLE_QUERY || !handshake->commands[role]) {
        attempt->has_other_traffic[record->sender] |= record->kind == RECORD_FRAME;
        return;
    }
    if (frame_is_request(context, ROLE_PRODUCT) && handshake_got_through(handshake, attempt)) {
        handshake->completed = *attempt;
        *attempt = (handshake_attempt_t){ 0 };
    }
    if (record->message->is_reply)
        note_reply(&attempt->steps[role], record);
    else
        note_request(&attempt->steps[role], context);
    attempt->mcu_started |= context->candidate.decoded.mcu_started;
    if (role > attempt->furthest) {
        attempt->furthest = role;
        attempt->reached_ns = record->time_ns;
    }
}

void
startup_add_frame(startup_t *startup, const frame_context_t *context)
{
    const message_t *message = context->record->message;

    if (startup->handshake.dialect != context->dialect)
        find_steps(&startup->handshake, context->dialect);
    if (!message)
        return;
    if (record_was_whole(context->record))
        check_resets(startup, context);
    follow_handshake(&startup->handshake, context);
    if (!record_was_whole(context->record))
        return;
    check_restart(startup, context);
    if (message->is_reply) {
        follow_reply(startup, context);
        return;
    }
    if (context->can_judge && !context_has_replacement_module(context))
        check_order(startup, context);
    follow_request(startup, context);
}
