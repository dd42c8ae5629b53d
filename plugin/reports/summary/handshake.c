/* How far start-up got, and what was due next.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/summary/handshake.h"

enum {
    STUCK_AFTER = 3 /* requests for one step */
};

/* A module that has its answer goes on at once, so this much waiting is no matter of luck. */
static const int64_t longest_pause_ns = 30000000000;

/* Heartbeats go on for ever, so theirs is a sign only by its pace. */
static bool
is_repeated(const handshake_attempt_t *attempt)
{
    const handshake_step_t *step = &attempt->steps[attempt->furthest];

    return (attempt->furthest == ROLE_HEARTBEAT ? step->hurried : step->requests) >= STUCK_AFTER;
}

static bool
was_missed(const handshake_t *handshake, const handshake_attempt_t *attempt)
{
    const handshake_step_t *heartbeat = &attempt->steps[ROLE_HEARTBEAT];

    for (role_t role = ROLE_PRODUCT; role < ROLE_NETWORK; role++) {
        if (attempt->steps[role].asked_in || attempt->steps[role].answered_in || attempt->steps[role].malformed_in)
            return false;
    }
    if (attempt->furthest != ROLE_HEARTBEAT || handshake_got_through(handshake, attempt))
        return true;
    if (attempt->mcu_started || is_repeated(attempt))
        return false;
    return heartbeat->answered_in || (!handshake->heard[SENDER_MCU] && heartbeat->requests > 1);
}

/* After an update the module asks for the product info alone, which starts nothing. */
static const handshake_attempt_t *
last_start_up(const handshake_t *handshake)
{
    const handshake_attempt_t *latest = &handshake->latest;
    bool is_answered = latest->steps[ROLE_PRODUCT].answered_in || !handshake->heard[SENDER_MCU];
    bool is_lone_query = latest->furthest == ROLE_PRODUCT && is_answered && !is_repeated(latest);

    return is_lone_query && handshake_got_through(handshake, &handshake->completed) ? &handshake->completed : latest;
}

static bool
is_overdue(const link_records_t *link, const handshake_summary_t *summary)
{
    for (unsigned i = link->count; i-- > 0 && link->records[i]->number >= summary->step.asked_in;) {
        if (record_has_role(link->records[i], summary->furthest, false) &&
            record_has_fault(link->records[i], FAULT_NO_RESPONSE))
            return true;
    }
    return false;
}

static bool
is_stuck(const link_records_t *link, const handshake_attempt_t *attempt, const handshake_summary_t *summary)
{
    const frame_record_t *last = link->records[link->count - 1];
    const bool *heard = link->state->handshake->heard;
    bool has_both_sides = heard[SENDER_MCU] && heard[SENDER_MODULE];

    if (is_repeated(attempt))
        return true;
    if (summary->outcome == HANDSHAKE_AWAITS_MODULE)
        return has_both_sides && last->is_timed && last->time_ns - attempt->reached_ns > longest_pause_ns;
    if (has_both_sides && summary->step.requests >= STUCK_AFTER)
        return true;
    return summary->step.malformed_in || is_overdue(link, summary);
}

/* Replacement firmware goes on through its steps, or slows down, whether or not the MCU answers. So only its log's
 * silence tells, and start-up is stuck at the first step. */
static handshake_summary_t
never_answered(const handshake_t *handshake)
{
    const handshake_attempt_t *attempt = &handshake->latest;
    role_t role = ROLE_HEARTBEAT;

    while (role < attempt->furthest && !attempt->steps[role].requests)
        role++;
    return (handshake_summary_t){ HANDSHAKE_AWAITS_MCU,
                                  .is_stuck = true,
                                  .furthest = role,
                                  .step = attempt->steps[role],
                                  .command = handshake->commands[role],
                                  .verdict = VERDICT_FAIL };
}

const char *
handshake_name(const handshake_summary_t *handshake)
{
    static const char *const names[] = { [HANDSHAKE_NOT_JUDGED] = "not_judged",
                                         [HANDSHAKE_MISSED] = "missed",
                                         [HANDSHAKE_COMPLETE] = "complete",
                                         [HANDSHAKE_AWAITS_MCU] = "unfinished",
                                         [HANDSHAKE_AWAITS_MODULE] = "unfinished" };

    return handshake->is_stuck ? "stuck" : names[handshake->outcome];
}

handshake_summary_t
handshake_summarise(const link_records_t *link, const wiring_summary_t *wiring)
{
    static const unsigned not_one_conversation =
        1 << WIRING_NOT_JUDGED | 1 << WIRING_BLENDED | 1 << WIRING_TWO_ALIKE | 1 << WIRING_SIDE_FOREIGN;
    bool mcu_is_mute = wiring->suspect == SENDER_MCU && wiring_infos[wiring->kind].verdict == VERDICT_FAIL;

    if (!link->state || not_one_conversation >> wiring->kind & 1)
        return (handshake_summary_t){ .outcome = HANDSHAKE_NOT_JUDGED };
    if (link->wires.marks & MARKS_BY_FIRMWARE && mcu_is_mute && !link->state->handshake->heard[SENDER_MCU] &&
        link->state->handshake->latest.furthest)
        return never_answered(link->state->handshake);

    const handshake_t *handshake = link->state->handshake;
    const handshake_attempt_t *attempt = last_start_up(handshake);
    handshake_summary_t summary = { .furthest = attempt->furthest,
                                    .step = attempt->steps[attempt->furthest],
                                    .command = handshake->commands[attempt->furthest] };

    for (role_t role = ROLE_QUERY; role >= ROLE_HEARTBEAT; role--) {
        /* Without the MCU's wire, a later step shows that this one was answered. */
        bool is_implied = !handshake->heard[SENDER_MCU] && role < attempt->furthest;

        summary.done_in[role] = is_implied ? attempt->steps[role].asked_in : attempt->steps[role].answered_in;
        if (role > attempt->furthest && handshake->commands[role])
            summary.next = handshake->commands[role];
    }
    if (was_missed(handshake, attempt)) {
        summary.outcome = HANDSHAKE_MISSED;
    } else if (handshake_got_through(handshake, attempt) || !summary.next) {
        summary.outcome = HANDSHAKE_COMPLETE;
    } else {
        summary.outcome = summary.step.answered_in ? HANDSHAKE_AWAITS_MODULE : HANDSHAKE_AWAITS_MCU;
        summary.is_stuck = is_stuck(link, attempt, &summary);
        summary.verdict = summary.is_stuck ? VERDICT_FAIL : VERDICT_INCONCLUSIVE;
    }
    return summary;
}
