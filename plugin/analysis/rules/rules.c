/* Gives each frame of a session to every rule, once its dialect and sender are settled.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/rules/rules.h"

#include "analysis/identify/candidate.h"

/* A module that is awake sends a heartbeat every 15 s. */
static const int64_t shortest_sleep_ns = 20000 * NS_PER_MS;
static const int64_t longest_pause_ns = 600000 * NS_PER_MS;
static const int64_t longest_log_pause_ns = 60000 * NS_PER_MS;

static void
report_unknown_command(const frame_context_t *context, const dialect_t *dialect)
{
    selector_t sub = dialect_unknown_selector(dialect, &context->frame);

    context_add_finding(context, FAULT_UNKNOWN_COMMAND, "Command 0x%s is not known in %s",
                        message_code_text(context->pool, context->frame.command, sub), dialect->title);
}

static void
report_payload_faults(const frame_context_t *context, const dialect_t *dialect)
{
    const wire_frame_t *frame = &context->frame;
    const message_t *misplaced = context->candidate.message ? NULL : candidate_guess(context, dialect, SENDER_UNKNOWN);

    if (misplaced)
        context_add_finding(context, FAULT_WRONG_SENDER, "Only the %s sends command 0x%02x, %s",
                            sender_noun(misplaced->sender), frame->command, misplaced->name);
    else if (!context->candidate.message)
        report_unknown_command(context, dialect);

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
    const transfer_message_t *piece = &context->candidate.decoded.transfer;

    /* An MCU with a buffer of 256 bytes asks for pieces of 256, though their frames have 267. */
    if (piece->step == TRANSFER_DATA && piece->length <= state->piece_size)
        return;
    if (sender && buffer && context->record->length > buffer)
        context_add_finding(context, FAULT_OVERSIZED, "The frame has %u bytes, and the %s's buffer holds %u",
                            context->record->length, sender_noun(sender_opposite(sender)), buffer);
}

static void
stop_clocks(rules_t *rules)
{
    pairing_forget(&rules->pairing);
    ignored_writes_forget(&rules->ignored_writes);
    liveness_forget(&rules->liveness);
    transfers_stop_clock(&rules->transfers);
}

/* A firmware that runs logs a heartbeat every 15 s, so after a minute lines are missing, or it was off. On the wires,
 * ten minutes are no hiccup either, but a battery device between two wakes. The summary keeps both in doubt. */
static bool
is_after_absence(const rules_t *rules, const frame_context_t *context)
{
    int64_t pause_ns = context->record->is_timed ? context->record->time_ns - rules->last_time_ns : 0;

    if (context_has_replacement_module(context))
        return pause_ns > longest_log_pause_ns;
    return pause_ns > longest_pause_ns && frame_is_request(context, ROLE_HEARTBEAT);
}

/* Works out what the rules on time may assume at this record. */
static void
set_clock(rules_t *rules, frame_context_t *context)
{
    const frame_record_t *record = context->record;
    bool was_off = context->dialect->limits->module_is_switched && frame_is_request(context, ROLE_PRODUCT);
    /* Two ports can be a little out of step, but a longer step back means that captures were joined. */
    bool stepped_back = record->time_ns < rules->last_time_ns - 1000 * NS_PER_MS;
    bool has_slept = rules->module_sleeps && record->time_ns - rules->last_time_ns > shortest_sleep_ns;

    bool was_away = is_after_absence(rules, context);

    if (context_is_event(context, MARK_BYTES_LOST))
        pairing_excuse_open(&rules->pairing);
    if (context->stops_clocks || rules->lost_ports > 0 || was_off || has_slept || stepped_back || was_away)
        stop_clocks(rules);
    /* A battery MCU may lose its memory while it sleeps, and then answers as if it had just started. */
    if (has_slept || stepped_back || was_away)
        startup_forget_mcu(&rules->startup);
    if (record->state)
        rules->module_sleeps = record->state->module_sleeps;
    context->heartbeats_may_pause = rules->module_sleeps || transfers_are_under_way(&rules->transfers);
    rules->last_time_ns = record->time_ns;
    rules->lost_ports += context_is_event(context, MARK_PORT_LOST);
    rules->lost_ports -= context_is_event(context, MARK_PORT_BACK) && rules->lost_ports > 0;

    bool has_true_times = record->is_timed && rules->lost_ports == 0;
    context->can_judge = has_true_times && rules->heard[SENDER_MCU] && rules->heard[SENDER_MODULE];
    context->awaits_other_side = has_true_times && !context->can_judge;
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
    ignored_writes_check_time(&rules->ignored_writes, context);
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
    ignored_writes_add_frame(&rules->ignored_writes, context);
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
