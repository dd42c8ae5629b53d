/* Follows the frames of one link: settles the dialect, and reads them again if it changes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/dialogue.h"

#include "analysis/detection.h"
#include "analysis/rules.h"
#include "analysis/store.h"
#include "dialects/dialects.h"
#include "model/text.h"

enum {
    MAX_REREAD = 4096 /* frames that are read again when the dialect turns out to be another */
};

/* A turn kept for reading again; one without a record stands for stopped clocks. */
typedef struct {
    frame_record_t *record;
    wire_t *wire;
    wire_frame_t frame;
} kept_turn_t;

typedef struct dialogue {
    const link_state_t *state;
    detection_t detection;
    senders_t senders;
    rules_t rules;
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
            rules_stop_clocks(&link->dialogues[shape]->rules);
            keep(link->dialogues[shape], (kept_turn_t){ 0 });
        }
    }
}

void
dialogue_pass_time(turn_t *turn)
{
    for (int shape = 0; shape < SHAPE_COUNT; shape++) {
        dialogue_t *dialogue = turn->wire->link->dialogues[shape];

        if (dialogue) {
            turn->dialect = dialogue->state->dialect;
            rules_pass_time(&dialogue->rules, turn);
        }
    }
}

static void
conclude(dialogue_t *dialogue, turn_t *turn)
{
    const link_state_t *before = dialogue->state;

    turn->dialect = before->dialect;
    if (turn->record->kind == RECORD_FRAME)
        sender_commit(&dialogue->senders, turn, turn->dialect);
    else
        sender_commit_damaged(turn, turn->dialect);
    if (turn->reading.facts.state_changed)
        set_state(dialogue, &turn->reading.facts.state);
    turn->record->state = dialogue->state;
    turn->record->mcu_started = turn->reading.facts.mcu_started;
    rules_take_turn(&dialogue->rules, turn, before);
}

static void
read_turn(const dialogue_t *dialogue, turn_t *turn)
{
    sender_read(&dialogue->senders, turn, dialogue->state->dialect, dialogue->state, &turn->reading);
}

/* A damaged frame keeps its first finding, which tells of the damage. */
static void
blank_record(frame_record_t *record)
{
    record->request = record->response = NULL;
    record->sample_count = 0;
    if (!record->extras)
        return;
    record->extras->transfer = NULL;
    *(record->kind == RECORD_FRAME ? &record->extras->findings : &record->extras->findings->next) = NULL;
}

/* Analyses the frames so far once more, so that the GUI and a second pass show them in the final dialect. */
static void
reread(dialogue_t *dialogue, const turn_t *now)
{
    const GPtrArray *wires = now->wire->link->wires;

    dialogue->senders = (senders_t){ 0 };
    dialogue->rules = (rules_t){ 0 };
    for (unsigned i = 0; i < wires->len; i++)
        ((wire_t *)wires->pdata[i])->history = (wire_history_t){ 0 };

    for (unsigned i = 0; i < wmem_array_get_count(dialogue->kept); i++) {
        const kept_turn_t *kept = wmem_array_index(dialogue->kept, i);
        turn_t turn = { .record = kept->record, .wire = kept->wire, .frame = kept->frame, .pool = now->pool };

        if (!turn.record) {
            rules_stop_clocks(&dialogue->rules);
            continue;
        }
        blank_record(turn.record);
        if (turn.record->kind == RECORD_FRAME)
            read_turn(dialogue, &turn);
        conclude(dialogue, &turn);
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
    choice_t choice = detection_weigh(&dialogue->detection, &dialogue->senders, turn, dialogue->state, &disturbed);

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
    }
    conclude(dialogue, turn);
    keep(dialogue, (kept_turn_t){ turn->record, turn->wire, turn->frame });
}
