/* The part of the check report that tells how far start-up got, and what was due next.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/check_handshake.h"

#include "reports/handshake.h"

enum {
    STUCK_AFTER = 3 /* requests for one step */
};

/* A module that has its answer goes on at once, so this much waiting is no matter of luck. */
static const int64_t longest_pause_ns = 30000000000;

static bool
has_both_sides(const handshake_t *handshake)
{
    return handshake->heard[SENDER_MCU] && handshake->heard[SENDER_MODULE];
}

/* " Done: the heartbeat (frame 2), the product info (frame 4)." */
static const char *
steps_done(const report_t *report, const handshake_t *handshake, const attempt_t *attempt)
{
    wmem_strbuf_t *text = wmem_strbuf_new(report->pool, "");

    for (role_t role = ROLE_HEARTBEAT; role <= ROLE_QUERY; role++) {
        const step_t *step = &attempt->steps[role];
        /* Without the MCU's wire, a later step shows that this one was answered. */
        bool is_implied = !handshake->heard[SENDER_MCU] && role < attempt->furthest;
        uint32_t frame = is_implied ? step->asked_in : step->answered_in;

        if (frame)
            wmem_strbuf_append_printf(text, "%s %s (frame %u)", text->len ? "," : " Done:", step_noun(role), frame);
    }
    if (text->len)
        wmem_strbuf_append_c(text, '.');
    return text->str;
}

/* Heartbeats go on for ever, so theirs is a sign only by its pace. */
static bool
is_repeated(const attempt_t *attempt)
{
    const step_t *step = &attempt->steps[attempt->furthest];

    if (attempt->furthest == ROLE_HEARTBEAT)
        return step->hurried >= STUCK_AFTER;
    return step->requests >= STUCK_AFTER;
}

static void
write_requests(report_t *report, const handshake_t *handshake)
{
    const step_t *step = &handshake->latest.steps[handshake->latest.furthest];
    const command_t *command = handshake->commands[handshake->latest.furthest];

    if (step->requests)
        report_paragraph(report, 2, "  The module sent \"%s\" (command 0x%02x) %u time%s, first in frame %u.",
                         command->name, command->code, step->requests, plurality(step->requests, "", "s"),
                         step->asked_in);
}

static void
write_unanswered(report_t *report, const handshake_t *handshake)
{
    const attempt_t *attempt = &handshake->latest;
    const step_t *step = &attempt->steps[attempt->furthest];
    bool is_stuck = step->is_overdue || step->malformed_in || is_repeated(attempt) ||
                    (has_both_sides(handshake) && step->requests >= STUCK_AFTER);

    report_paragraph(report, 2, "Handshake: %s at %s.%s", is_stuck ? "it is stuck" : "the capture ends",
                     step_noun(attempt->furthest), steps_done(report, handshake, attempt));
    write_requests(report, handshake);
    if (step->malformed_in)
        report_paragraph(
            report, 2,
            "  The MCU's reply in frame %u is damaged or malformed, so the module cannot use it. "
            "Due next: a valid reply. Correct how the MCU builds that frame; the fault below says what is wrong.",
            step->malformed_in);
    else
        report_paragraph(report, 2, "  Due next: the MCU's reply.%s",
                         is_stuck ? " Make the MCU's firmware answer that command, "
                                    "and check that the module's TX reaches the MCU's RX."
                                  : "");
    report_judge(report, is_stuck ? VERDICT_FAIL : VERDICT_INCONCLUSIVE);
}

static void
write_answered(report_t *report, const handshake_t *handshake)
{
    const attempt_t *attempt = &handshake->latest;
    const command_t *next = handshake->commands[handshake_step_after(handshake, attempt->furthest)];
    const frame_record_t *last = report->records[report->count - 1];
    bool has_paused =
        last->is_timed && has_both_sides(handshake) && last->time_ns - attempt->reached_ns > longest_pause_ns;
    bool is_stuck = is_repeated(attempt) || has_paused;

    report_paragraph(report, 2, "Handshake: %s %s.%s Due next: the module's \"%s\" (command 0x%02x).",
                     is_stuck ? "it is stuck after" : "it got as far as", step_noun(attempt->furthest),
                     steps_done(report, handshake, attempt), next->name, next->code);
    if (is_stuck) {
        write_requests(report, handshake);
        report_paragraph(report, 2,
                         "  The module does not accept the MCU's reply. Check that the MCU's TX reaches the "
                         "module's RX at the right level, and that the reply is what the module expects.");
    }
    report_judge(report, is_stuck ? VERDICT_FAIL : VERDICT_INCONCLUSIVE);
}

/* Whether the capture shows only a link that was running already. */
static bool
was_missed(const handshake_t *handshake, const attempt_t *attempt)
{
    const step_t *heartbeat = &attempt->steps[ROLE_HEARTBEAT];

    for (role_t role = ROLE_PRODUCT; role < ROLE_NETWORK; role++) {
        if (attempt->steps[role].asked_in || attempt->steps[role].answered_in || attempt->steps[role].malformed_in)
            return false;
    }
    if (attempt->furthest != ROLE_HEARTBEAT || handshake_got_through(handshake, attempt))
        return true;
    return !attempt->mcu_started && !is_repeated(attempt) &&
           (heartbeat->answered_in || (!handshake->heard[SENDER_MCU] && heartbeat->requests > 1));
}

/* After an update the module asks for the product info alone, which starts nothing. */
static bool
is_lone_query(const handshake_t *handshake)
{
    const attempt_t *attempt = &handshake->latest;

    return handshake_got_through(handshake, &handshake->completed) && attempt->furthest == ROLE_PRODUCT &&
           !is_repeated(attempt) && (attempt->steps[ROLE_PRODUCT].answered_in || !handshake->heard[SENDER_MCU]);
}

void
check_handshake(report_t *report, const link_state_t *state)
{
    handshake_t handshake;

    handshake_follow(&handshake, state->dialect, report->records, report->count);

    const attempt_t *attempt = is_lone_query(&handshake) ? &handshake.completed : &handshake.latest;
    if (was_missed(&handshake, attempt))
        report_paragraph(report, 2,
                         "Handshake: not in the capture. To see it, start capturing before the device has power.");
    else if (handshake_got_through(&handshake, attempt) || !handshake_step_after(&handshake, attempt->furthest))
        report_paragraph(report, 2, "Handshake: complete.%s", steps_done(report, &handshake, attempt));
    else if (attempt->steps[attempt->furthest].answered_in)
        write_answered(report, &handshake);
    else
        write_unanswered(report, &handshake);
}
