/* The part of the check report that tells how far start-up got, and what was due next.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/check_handshake.h"

enum {
    STEPS = ROLE_QUERY + 1,
    STUCK_AFTER = 3, /* requests for one step */
};

/* Frame numbers are of the first such frame, and 0 if there was none. */
typedef struct {
    const command_t *command; /* NULL if it is no step of this dialect's start-up */
    unsigned requests;
    uint32_t asked_in;
    uint32_t answered_in;
    uint32_t spoilt_in; /* a reply that is damaged or malformed */
    bool is_overdue;
} step_t;

typedef struct {
    step_t steps[STEPS];
    bool heard[SENDER_COUNT];
    bool mcu_started;
    bool has_other_traffic;
} handshake_t;

static void
find_steps(handshake_t *handshake, const dialect_t *dialect)
{
    for (unsigned i = dialect->rows->len; i-- > 0;) {
        const command_t *row = dialect->rows->pdata[i];

        if (row->role > ROLE_NONE && row->role <= ROLE_QUERY)
            handshake->steps[row->role].command = row;
    }
    /* Where heartbeats only fill silences, start-up does not wait for one. */
    const command_t *heartbeat = handshake->steps[ROLE_HEARTBEAT].command;
    if (heartbeat && (heartbeat->reply_optional || dialect->limits->heartbeat_when_quiet))
        handshake->steps[ROLE_HEARTBEAT].command = NULL;
}

static bool
has_finding(const frame_record_t *record, fault_t fault)
{
    for (const finding_t *finding = record_findings(record); finding; finding = finding->next) {
        if (finding->fault == fault && !finding->about_earlier)
            return true;
    }
    return false;
}

static void
note_first(uint32_t *first, const frame_record_t *record)
{
    *first = *first ? *first : record->number;
}

static void
follow_step(step_t *step, const frame_record_t *record)
{
    bool is_whole = record->kind == RECORD_FRAME || record->kind == RECORD_CUT;

    if (!record->message->is_reply) {
        step->requests++;
        step->is_overdue |= has_finding(record, FAULT_NO_RESPONSE);
        note_first(&step->asked_in, record);
        if (record->response && !record->message->command->reply.exists)
            note_first(&step->answered_in, record->response);
    } else if (!is_whole || has_finding(record, FAULT_BAD_LENGTH) ||
               (record->kind == RECORD_FRAME && record_has_role(record, ROLE_PRODUCT, true) &&
                !record->state->product_id)) {
        note_first(&step->spoilt_in, record);
    } else {
        note_first(&step->answered_in, record);
    }
}

static void
follow(handshake_t *handshake, const frame_record_t *record)
{
    if (!record->message)
        return;

    role_t role = record->message->command->role;
    handshake->heard[record->sender] = true;
    handshake->mcu_started |= record->mcu_started;
    if (role <= ROLE_QUERY && handshake->steps[role].command)
        follow_step(&handshake->steps[role], record);
    else
        handshake->has_other_traffic |= record->kind == RECORD_FRAME;
}

static bool
was_seen(const step_t *step)
{
    return step->asked_in || step->answered_in || step->spoilt_in;
}

static role_t
furthest_step(const handshake_t *handshake)
{
    role_t step = ROLE_QUERY;

    while (step > ROLE_NONE && !was_seen(&handshake->steps[step]))
        step--;
    return step;
}

static role_t
step_after(const handshake_t *handshake, role_t step)
{
    while (++step <= ROLE_QUERY) {
        if (handshake->steps[step].command)
            return step;
    }
    return ROLE_NONE;
}

/* " It went through the heartbeat (frame 2) and the product info (frame 4)." */
static const char *
steps_done(wmem_allocator_t *pool, const handshake_t *handshake, role_t up_to)
{
    wmem_strbuf_t *text = wmem_strbuf_new(pool, "");

    for (role_t role = ROLE_HEARTBEAT; role <= up_to; role++) {
        const step_t *step = &handshake->steps[role];

        if (step->answered_in || step->asked_in)
            wmem_strbuf_append_printf(text, "%s %s (frame %u)", text->len ? "," : " Done:", step_noun(role),
                                      step->answered_in ? step->answered_in : step->asked_in);
    }
    if (text->len)
        wmem_strbuf_append_c(text, '.');
    return text->str;
}

static void
write_unanswered(report_t *report, const handshake_t *handshake, role_t role)
{
    const step_t *step = &handshake->steps[role];
    const char *done = steps_done(report->pool, handshake, role - 1);
    bool is_stuck = step->is_overdue || step->spoilt_in || step->requests >= STUCK_AFTER;

    report_say(report, 2, "Handshake: %s at %s.%s", is_stuck ? "it is stuck" : "the capture ends", step_noun(role),
               done);
    if (step->requests)
        report_say(report, 2, "  The module sent \"%s\" (command 0x%02x) %u time%s, first in frame %u.",
                   step->command->name, step->command->code, step->requests, plurality(step->requests, "", "s"),
                   step->asked_in);
    if (step->spoilt_in)
        report_say(
            report, 2,
            "  The MCU's reply in frame %u is damaged or malformed, so the module cannot use it. "
            "Due next: a valid reply. Correct how the MCU builds that frame; the fault below says what is wrong.",
            step->spoilt_in);
    else
        report_say(report, 2, "  Due next: the MCU's reply.%s",
                   is_stuck ? " Make the MCU's firmware answer that command, "
                              "and check that the module's TX reaches the MCU's RX."
                            : "");
    report_judge(report, is_stuck ? VERDICT_FAIL : VERDICT_INCONCLUSIVE);
}

static void
write_answered(report_t *report, const handshake_t *handshake, role_t role)
{
    const step_t *step = &handshake->steps[role];
    role_t next = step_after(handshake, role);
    const char *done = steps_done(report->pool, handshake, role);

    /* The steps from the network state on come in any order, and some only once the device is paired. */
    if (!next || next >= ROLE_NETWORK || handshake->has_other_traffic) {
        report_say(report, 2, "Handshake: complete.%s", done);
        return;
    }

    bool is_ignored = step->requests >= STUCK_AFTER + 1 && handshake->mcu_started;
    report_say(report, 2, "Handshake: it got as far as %s.%s Due next: the module's \"%s\" (command 0x%02x).",
               step_noun(role), done, handshake->steps[next].command->name, handshake->steps[next].command->code);
    if (is_ignored)
        report_say(report, 2,
                   "  The module keeps repeating its request instead. Check that the MCU's TX reaches the "
                   "module's RX at the right level, and that the reply is what the module expects.");
    report_judge(report, is_ignored ? VERDICT_FAIL : VERDICT_INCONCLUSIVE);
}

static bool
was_missed(const handshake_t *handshake, role_t furthest)
{
    const step_t *heartbeat = &handshake->steps[ROLE_HEARTBEAT];

    if (was_seen(&handshake->steps[ROLE_PRODUCT]) || was_seen(&handshake->steps[ROLE_WORK_MODE]))
        return false;
    return furthest != ROLE_HEARTBEAT || handshake->has_other_traffic ||
           (heartbeat->answered_in && !handshake->mcu_started);
}

void
check_handshake(report_t *report, const link_state_t *state)
{
    handshake_t handshake = { 0 };

    find_steps(&handshake, state->dialect);
    for (unsigned i = 0; i < report->count; i++)
        follow(&handshake, report->records[i]);

    role_t furthest = furthest_step(&handshake);
    const step_t *step = &handshake.steps[furthest];
    /* With the module's wire alone, only a repeated request shows that it went unanswered. */
    bool lacks_reply = !step->answered_in && (handshake.heard[SENDER_MCU] || furthest < ROLE_NETWORK);

    if (was_missed(&handshake, furthest))
        report_say(report, 2, "Handshake: not in the capture. To see it, start capturing before the device has power.");
    else if (lacks_reply && (furthest < ROLE_NETWORK || step->is_overdue))
        write_unanswered(report, &handshake, furthest);
    else
        write_answered(report, &handshake, furthest);
}
