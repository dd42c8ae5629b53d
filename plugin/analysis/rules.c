/* Gives each frame of a session to every rule, once its dialect and sender are settled.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/rules.h"

#include "analysis/candidate.h"
#include "analysis/store.h"

static void
report_payload_faults(const frame_context_t *context, const dialect_t *dialect)
{
    const wire_frame_t *frame = &context->frame;
    const message_t *misplaced = context->candidate.message ? NULL : candidate_guess(context, dialect, SENDER_UNKNOWN);
    uint64_t seen = 0;

    if (misplaced)
        record_add_finding(context->record, FAULT_WRONG_SENDER, "Only the %s sends command 0x%02x, %s",
                           sender_noun(misplaced->sender), frame->command, misplaced->name);
    else if (!context->candidate.message)
        record_add_finding(context->record, FAULT_UNKNOWN_COMMAND, "%s has no %s 0x%02x", dialect->title,
                           dialect->messages[frame->command] ? "such sub-command of" : "command", frame->command);

    /* One of each kind is enough for the reports. */
    for (const finding_t *finding = context->candidate.decoded.findings; finding; finding = finding->next) {
        if (!(seen >> finding->fault & 1))
            record_add_finding(context->record, finding->fault, "%s", finding->text)->in_payload = true;
        seen |= UINT64_C(1) << finding->fault;
    }
}

G_STATIC_ASSERT(FAULT_COUNT <= 64);

static void
check_size(const frame_context_t *context, const link_state_t *state)
{
    sender_t sender = context->candidate.sender;
    uint32_t buffer = sender == SENDER_MCU ? state->dialect->limits->module_buffer : state->mcu_buffer;

    if (sender && buffer && context->record->length > buffer)
        record_add_finding(context->record, FAULT_OVERSIZED, "The frame has %u bytes, and the %s's buffer holds %u",
                           context->record->length, sender_noun(sender_opposite(sender)), buffer);
}

void
rules_stop_clocks(rules_t *rules)
{
    pairing_forget(&rules->pairing);
    liveness_forget(&rules->liveness);
    transfers_stop_clock(&rules->transfers);
}

static void
set_clock(rules_t *rules, frame_context_t *context)
{
    const frame_record_t *record = context->record;
    bool was_off = context->dialect->limits->module_is_switched && frame_is(context, ROLE_PRODUCT, false);

    /* Two ports can be a little out of step, but a longer step back means that captures were joined. */
    if (was_off || record->time_ns < rules->last_time_ns - 1000 * NS_PER_MS)
        rules_stop_clocks(rules);
    rules->last_time_ns = record->time_ns;
    context->can_judge = record->is_timed && rules->heard[SENDER_MCU] && rules->heard[SENDER_MODULE];
    context->restarting = restart_excused_side(&rules->restart, context);
}

void
rules_pass_time(rules_t *rules, frame_context_t *context)
{
    set_clock(rules, context);
    pairing_check_time(&rules->pairing, context);
    liveness_check_time(&rules->liveness, context);
    transfers_check_time(&rules->transfers, context);
}

void
rules_add_frame(rules_t *rules, frame_context_t *context, const link_state_t *before)
{
    const frame_record_t *record = context->record;

    /* A frame that a logger cut short was whole on the wire, and plays its part by its header. */
    if (!record_was_whole(record)) {
        pairing_take_damaged(&rules->pairing, context);
        rules_pass_time(rules, context);
        return;
    }

    rules->heard[context->candidate.sender] |= !context->candidate.is_guess || record->message;
    set_clock(rules, context);
    if (record->lacks_checksum)
        record_add_finding(context->record, FAULT_CUT, "The log or capture lacks its checksum");
    if (record->kind == RECORD_FRAME) {
        report_payload_faults(context, context->dialect);
        check_size(context, before);
    }
    pairing_add_frame(&rules->pairing, context);
    history_add_frame(&rules->history, context);
    startup_add_frame(&rules->startup, context);
    liveness_add_frame(&rules->liveness, context);
    restart_add_frame(&rules->restart, context, transfers_add_frame(&rules->transfers, context));
}
