/* Follows the frames of one link: settles the dialect, then gives each frame to every rule.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/dialogue.h"

#include "analysis/detection.h"
#include "analysis/history.h"
#include "analysis/liveness.h"
#include "analysis/pairing.h"
#include "analysis/startup.h"
#include "analysis/store.h"
#include "analysis/transfers.h"
#include "dialects/dialects.h"
#include "model/text.h"

enum {
    MAX_REREAD = 4096 /* frames that are read again when the dialect turns out to be another */
};

/* All that was concluded in one dialect. Starts as zeros. */
typedef struct {
    senders_t senders;
    bool heard[SENDER_COUNT];
    int64_t last_time_ns;
    pairing_t pairing;
    history_t history;
    liveness_t liveness;
    startup_t startup;
    transfers_t transfers;
} conclusions_t;

/* A turn kept for reading again; one without a record stands for stopped clocks. */
typedef struct {
    frame_record_t *record;
    wire_t *wire;
    wire_frame_t frame;
} kept_turn_t;

typedef struct dialogue {
    const link_state_t *state;
    detection_t detection;
    conclusions_t so_far;
    wmem_array_t *kept; /* of kept_turn_t; NULL once the beginning can no longer be read again */
} dialogue_t;

static const char *
interned(const char *text, const char *known)
{
    return g_strcmp0(text, known) == 0 ? known : text_copy(wmem_file_scope(), text);
}

static void
set_state(dialogue_t *dialogue, const link_state_t *wanted)
{
    const link_state_t *old = dialogue->state;
    link_state_t state = *wanted;

    state.evidence.reason = interned(state.evidence.reason, old->evidence.reason);
    state.product_id = interned(state.product_id, old->product_id);
    state.mcu_version = interned(state.mcu_version, old->mcu_version);
    state.network = interned(state.network, old->network);
    /* The struct has no padding, and a needless copy would do no harm. */
    if (memcmp(&state, old, sizeof state) != 0)
        dialogue->state = wmem_memdup(wmem_file_scope(), &state, sizeof state);
}

static void
stop_clocks(conclusions_t *so_far)
{
    pairing_forget(&so_far->pairing);
    liveness_forget(&so_far->liveness);
    transfers_stop_clock(&so_far->transfers);
}

static void
keep(dialogue_t *dialogue, kept_turn_t turn)
{
    if (dialogue->kept && wmem_array_get_count(dialogue->kept) >= MAX_REREAD)
        dialogue->kept = NULL;
    if (!dialogue->kept)
        return;
    turn.frame.payload =
        turn.frame.length ? wmem_memdup(wmem_file_scope(), turn.frame.payload, turn.frame.length) : (const uint8_t *)"";
    wmem_array_append_one(dialogue->kept, turn);
}

void
dialogue_stop_clocks(link_t *link)
{
    for (int shape = 0; shape < SHAPE_COUNT; shape++) {
        if (link->dialogues[shape]) {
            stop_clocks(&link->dialogues[shape]->so_far);
            keep(link->dialogues[shape], (kept_turn_t){ 0 });
        }
    }
}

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

static void
conclude_damaged(dialogue_t *dialogue, turn_t *turn)
{
    sender_commit_damaged(turn, dialogue->state->dialect);
    turn->record->state = dialogue->state;
    pairing_take_damaged(&dialogue->so_far.pairing, turn);
}

static void
conclude(dialogue_t *dialogue, turn_t *turn)
{
    conclusions_t *so_far = &dialogue->so_far;
    const link_state_t *before = dialogue->state;
    frame_record_t *record = turn->record;

    if (turn->reading.facts.state_changed)
        set_state(dialogue, &turn->reading.facts.state);
    record->state = dialogue->state;
    record->mcu_started = turn->reading.facts.mcu_started;
    sender_commit(&so_far->senders, turn, before->dialect);

    bool was_off = before->dialect->limits->module_is_switched && turn_is(turn, ROLE_PRODUCT, false);
    if (was_off || record->time_ns < so_far->last_time_ns - 1000 * NS_PER_MS)
        stop_clocks(so_far);
    so_far->last_time_ns = record->time_ns;
    so_far->heard[turn->reading.speaker] |= !turn->reading.is_guess || record->message;
    turn->can_judge = record->is_timed && so_far->heard[SENDER_MCU] && so_far->heard[SENDER_MODULE];

    report_payload_faults(turn, before->dialect);
    check_size(turn, before);
    pairing_take_turn(&so_far->pairing, turn);
    history_take_turn(&so_far->history, turn);
    startup_take_turn(&so_far->startup, turn, transfers_await_restart(&so_far->transfers));
    liveness_take_turn(&so_far->liveness, turn);
    transfers_take_turn(&so_far->transfers, turn);
}

static void
read_turn(const dialogue_t *dialogue, turn_t *turn)
{
    sender_read(&dialogue->so_far.senders, turn, dialogue->state->dialect, dialogue->state, &turn->reading);
}

static void
blank_record(frame_record_t *record)
{
    record->request = record->response = NULL;
    record->sample_count = 0;
    if (record->extras && record->kind == RECORD_FRAME) {
        record->extras->findings = NULL;
        record->extras->transfer = NULL;
    }
}

/* Analyses the frames so far once more, so that the GUI and a second pass show them in the final dialect. */
static void
reread(dialogue_t *dialogue, const turn_t *now)
{
    const GPtrArray *wires = now->wire->link->wires;

    memset(&dialogue->so_far, 0, sizeof dialogue->so_far);
    for (unsigned i = 0; i < wires->len; i++)
        ((wire_t *)wires->pdata[i])->history = (wire_history_t){ 0 };

    for (unsigned i = 0; i < wmem_array_get_count(dialogue->kept); i++) {
        const kept_turn_t *kept = wmem_array_index(dialogue->kept, i);
        turn_t turn = { .record = kept->record, .wire = kept->wire, .frame = kept->frame, .pool = now->pool };

        if (!turn.record) {
            stop_clocks(&dialogue->so_far);
            continue;
        }
        blank_record(turn.record);
        if (turn.record->kind == RECORD_FRAME) {
            read_turn(dialogue, &turn);
            conclude(dialogue, &turn);
        } else {
            conclude_damaged(dialogue, &turn);
        }
    }
}

static void
adopt(dialogue_t *dialogue, const turn_t *turn, choice_t choice)
{
    const link_state_t *old = dialogue->state;
    link_state_t state = *old;
    bool rereads = choice.refines && dialogue->kept;

    if (choice.dialect == old->dialect && choice.evidence.reason == old->evidence.reason)
        return;
    if (choice.dialect != old->dialect) {
        state = rereads ? (link_state_t){ 0 }
                        : (link_state_t){ .product_id = old->product_id, .mcu_version = old->mcu_version };
        dialogue->kept = rereads ? dialogue->kept : NULL;
    }
    state.dialect = choice.dialect;
    state.evidence = choice.evidence;
    set_state(dialogue, &state);
    if (choice.dialect != old->dialect && rereads)
        reread(dialogue, turn);
}

static dialogue_t *
dialogue_of(const turn_t *turn)
{
    dialogue_t **slot = &turn->wire->link->dialogues[turn->frame.shape];

    if (!*slot) {
        link_state_t *state = wmem_new0(wmem_file_scope(), link_state_t);

        state->dialect = dialect_default(turn->frame.shape);
        *slot = wmem_new0(wmem_file_scope(), dialogue_t);
        (*slot)->state = state;
        (*slot)->kept = wmem_array_new(wmem_file_scope(), sizeof(kept_turn_t));
    }
    return *slot;
}

static void
detect(dialogue_t *dialogue, turn_t *turn)
{
    bool disturbed;
    choice_t choice =
        detection_weigh(&dialogue->detection, &dialogue->so_far.senders, turn, dialogue->state, &disturbed);

    if (disturbed) {
        adopt(dialogue, turn, choice);
        read_turn(dialogue, turn);
    }
}

void
dialogue_take_turn(turn_t *turn)
{
    dialogue_t *dialogue = dialogue_of(turn);
    choice_t imposed = detection_imposed(turn);

    turn->record->command = turn->frame.command;
    if (imposed.dialect) {
        dialogue->kept = NULL;
        if (imposed.dialect != dialogue->state->dialect || dialogue->state->evidence.weight != WEIGHT_FIXED)
            adopt(dialogue, turn, imposed);
    }

    if (turn->record->kind == RECORD_FRAME) {
        read_turn(dialogue, turn);
        if (dialogue->state->evidence.weight != WEIGHT_FIXED)
            detect(dialogue, turn);
        conclude(dialogue, turn);
    } else {
        conclude_damaged(dialogue, turn);
    }
    keep(dialogue, (kept_turn_t){ turn->record, turn->wire, turn->frame });
}
