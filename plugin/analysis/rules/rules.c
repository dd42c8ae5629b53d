/* Gives each frame of a session to every rule, once its dialect and sender are settled.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/rules/rules.h"

#include "analysis/identify/candidate.h"

static void
report_payload_faults(const frame_context_t *context, const dialect_t *dialect)
{
    const wire_frame_t *frame = &context->frame;
    const message_t *misplaced = context->candidate.message ? NULL : candidate_guess(context, dialect, SENDER_UNKNOWN);

    if (misplaced)
        context_add_finding(context, FAULT_WRONG_SENDER, "Only the %s sends command 0x%02x, %s",
                            sender_noun(misplaced->sender), frame->command, misplaced->name);
    else if (!context->candidate.message)
        context_add_finding(context, FAULT_UNKNOWN_COMMAND, "%s has no %s 0x%02x", dialect->title,
                            dialect->messages[frame->command] ? "such sub-command of" : "command", frame->command);

    /* One of each kind is enough for the reports. */
    for (const finding_t *finding = context->candidate.decoded.findings; finding; finding = finding->next) {
        if (!record_has_fault(context->record, finding->fault))
            context_add_finding(context, finding->fault, "%s", finding->text)->in_payload = true;
    }
}

static void
check_size(const frame_context_t *context, const link_state_t *state)
{
    sender_t sender = context->candidate.sender;
    uint32_t buffer = sender == SENDER_MCU ? state->dialect->limits->module_buffer : state->mcu_buffer;

    if (sender && buffer && context->record->length > buffer)
        context_add_finding(context, FAULT_OVERSIZED, "The frame has %u bytes, and the %s's buffer holds %u",
                            context->record->length, sender_noun(sender_opposite(sender)), buffer);
}

static void
stop_clocks(rules_t *rules)
{
    pairing_forget(&rules->pairing);
    liveness_forget(&rules->liveness);
    transfers_stop_clock(&rules->transfers);
}

/* Works out what the rules on time may assume at this record. */
static void
set_clock(rules_t *rules, frame_context_t *context)
{
    const frame_record_t *record = context->record;
    bool was_off = context->dialect->limits->module_is_switched && frame_is_request(context, ROLE_PRODUCT);
    /* Two ports can be a little out of step, but a longer step back means that captures were joined. */
    bool stepped_back = record->time_ns < rules->last_time_ns - 1000 * NS_PER_MS;

    if (context->stops_clocks || was_off || stepped_back)
        stop_clocks(rules);
    rules->last_time_ns = record->time_ns;
    context->can_judge = record->is_timed && rules->heard[SENDER_MCU] && rules->heard[SENDER_MODULE];
    context->restarting = restart_excused_side(&rules->restart, context);
}

/* Damaged frames and noise say nothing, but show that time has passed. */
static void
add_other(rules_t *rules, frame_context_t *context)
{
    set_clock(rules, context);
    if (record_has_header(context->record)) {
        pairing_add_damaged(&rules->pairing, context);
        startup_add_frame(&rules->startup, context);
    }
    pairing_check_time(&rules->pairing, context);
    liveness_check_time(&rules->liveness, context);
    transfers_check_time(&rules->transfers, context);
}

/* A frame that a logger cut short was whole on the wire, and plays its part by its header. */
static void
add_frame(rules_t *rules, frame_context_t *context, const link_state_t *before)
{
    if (!context->candidate.is_guess || context->record->message)
        rules->heard[context->candidate.sender] = true;
    set_clock(rules, context);
    if (context->record->kind == RECORD_FRAME) {
        report_payload_faults(context, context->dialect);
        check_size(context, before);
    }
    pairing_add_frame(&rules->pairing, context);
    writes_add_frame(&rules->writes, context);
    startup_add_frame(&rules->startup, context);
    liveness_add_frame(&rules->liveness, context);

    bool ends_update = transfers_add_frame(&rules->transfers, context);
    restart_add_frame(&rules->restart, context, ends_update);
}

void
rules_add_record(rules_t *rules, frame_context_t *context, const link_state_t *before)
{
    if (record_was_whole(context->record))
        add_frame(rules, context, before);
    else
        add_other(rules, context);
}
