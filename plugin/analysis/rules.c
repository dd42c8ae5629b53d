/* Gives each frame of a dialogue to every rule, once its dialect and sender are settled.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/rules.h"

#include "analysis/reading.h"
#include "analysis/store.h"

static void
report_payload_faults(const turn_t *turn, const dialect_t *dialect)
{
    const wire_frame_t *frame = &turn->frame;
    const message_t *misplaced = turn->reading.message ? NULL : reading_guess(turn, dialect, SENDER_UNKNOWN);
    uint64_t seen = 0;

    if (misplaced)
        record_add_finding(turn->record, FAULT_WRONG_SENDER, "Only the %s sends command 0x%02x, %s",
                           sender_noun(misplaced->sender), frame->command, misplaced->name);
    else if (!turn->reading.message)
        record_add_finding(turn->record, FAULT_UNKNOWN_COMMAND, "%s has no %s 0x%02x", dialect->title,
                           dialect->messages[frame->command] ? "such sub-command of" : "command", frame->command);

    /* One of each kind is enough for the reports. */
    for (const finding_t *finding = turn->reading.facts.findings; finding; finding = finding->next) {
        if (!(seen >> finding->fault & 1))
            record_add_finding(turn->record, finding->fault, "%s", finding->text)->in_payload = true;
        seen |= UINT64_C(1) << finding->fault;
    }
}

G_STATIC_ASSERT(FAULT_COUNT <= 64);

static void
check_size(const turn_t *turn, const link_state_t *state)
{
    sender_t speaker = turn->reading.speaker;
    uint32_t buffer = speaker == SENDER_MCU ? state->dialect->limits->module_buffer : state->mcu_buffer;

    if (speaker && buffer && turn->record->length > buffer)
        record_add_finding(turn->record, FAULT_OVERSIZED, "The frame has %u bytes, and the %s's buffer holds %u",
                           turn->record->length, sender_noun(sender_opposite(speaker)), buffer);
}

void
rules_stop_clocks(rules_t *rules)
{
    pairing_forget(&rules->pairing);
    liveness_forget(&rules->liveness);
    transfers_stop_clock(&rules->transfers);
}

static void
set_clock(rules_t *rules, turn_t *turn)
{
    const frame_record_t *record = turn->record;
    bool was_off = turn->dialect->limits->module_is_switched && turn_is(turn, ROLE_PRODUCT, false);

    /* Two ports can be a little out of step, but a longer step back means that captures were joined. */
    if (was_off || record->time_ns < rules->last_time_ns - 1000 * NS_PER_MS)
        rules_stop_clocks(rules);
    rules->last_time_ns = record->time_ns;
    turn->can_judge = record->is_timed && rules->heard[SENDER_MCU] && rules->heard[SENDER_MODULE];
    turn->restarting = restart_excused_side(&rules->restart, turn);
}

void
rules_pass_time(rules_t *rules, turn_t *turn)
{
    set_clock(rules, turn);
    pairing_check_time(&rules->pairing, turn);
    liveness_check_time(&rules->liveness, turn);
    transfers_check_time(&rules->transfers, turn);
}

void
rules_take_turn(rules_t *rules, turn_t *turn, const link_state_t *before)
{
    const frame_record_t *record = turn->record;

    /* A frame that a logger cut short was whole on the wire, and plays its part by its header. */
    if (!record_was_whole(record)) {
        pairing_take_damaged(&rules->pairing, turn);
        rules_pass_time(rules, turn);
        return;
    }

    rules->heard[turn->reading.speaker] |= !turn->reading.is_guess || record->message;
    set_clock(rules, turn);
    if (record->lacks_checksum)
        record_add_finding(turn->record, FAULT_CUT, "The log or capture lacks its checksum");
    if (record->kind == RECORD_FRAME) {
        report_payload_faults(turn, turn->dialect);
        check_size(turn, before);
    }
    pairing_take_turn(&rules->pairing, turn);
    history_take_turn(&rules->history, turn);
    startup_take_turn(&rules->startup, turn);
    liveness_take_turn(&rules->liveness, turn);
    restart_take_turn(&rules->restart, turn, transfers_take_turn(&rules->transfers, turn));
}
