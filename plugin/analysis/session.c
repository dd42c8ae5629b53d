/* Follows the frames of one link: settles the dialect, and reads them again if it changes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/session.h"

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
} kept_frame_t;

typedef struct session {
    const link_state_t *state;
    detection_t detection;
    senders_t senders;
    rules_t rules;
    wmem_array_t *kept; /* of kept_frame_t; NULL once the beginning can no longer be read again */
} session_t;

static const char *
interned(const char *text, const char *known)
{
    return g_strcmp0(text, known) == 0 ? known : text_copy(wmem_file_scope(), text);
}

static void
set_state(session_t *session, const link_state_t *wanted)
{
    const link_state_t *old = session->state;
    link_state_t state = *wanted;

    state.evidence.reason = interned(state.evidence.reason, old->evidence.reason);
    state.product_id = interned(state.product_id, old->product_id);
    state.mcu_version = interned(state.mcu_version, old->mcu_version);
    state.network = interned(state.network, old->network);
    /* The struct has no padding, and a needless copy would do no harm. */
    if (memcmp(&state, old, sizeof state) != 0)
        session->state = wmem_memdup(wmem_file_scope(), &state, sizeof state);
}

static void
keep(session_t *session, kept_frame_t context)
{
    if (session->kept && wmem_array_get_count(session->kept) >= MAX_REREAD)
        session->kept = NULL;
    if (!session->kept)
        return;
    context.frame.payload = context.frame.length
                                ? wmem_memdup(wmem_file_scope(), context.frame.payload, context.frame.length)
                                : (const uint8_t *)"";
    wmem_array_append_one(session->kept, context);
}

void
session_stop_clocks(link_t *link)
{
    for (int framing = 0; framing < FRAMING_COUNT; framing++) {
        if (link->sessions[framing]) {
            rules_stop_clocks(&link->sessions[framing]->rules);
            keep(link->sessions[framing], (kept_frame_t){ 0 });
        }
    }
}

void
session_pass_time(frame_context_t *context)
{
    for (int framing = 0; framing < FRAMING_COUNT; framing++) {
        session_t *session = context->wire->link->sessions[framing];

        if (session) {
            context->dialect = session->state->dialect;
            rules_pass_time(&session->rules, context);
        }
    }
}

static void
conclude(session_t *session, frame_context_t *context)
{
    const link_state_t *before = session->state;

    context->dialect = before->dialect;
    if (context->record->kind == RECORD_FRAME)
        sender_commit(&session->senders, context, context->dialect);
    else
        sender_commit_damaged(context, context->dialect);
    if (context->candidate.decoded.state_changed)
        set_state(session, &context->candidate.decoded.state);
    context->record->state = session->state;
    context->record->mcu_started = context->candidate.decoded.mcu_started;
    rules_add_frame(&session->rules, context, before);
}

static void
decode_frame(const session_t *session, frame_context_t *context)
{
    sender_read(&session->senders, context, session->state->dialect, session->state, &context->candidate);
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
reread(session_t *session, const frame_context_t *now)
{
    const GPtrArray *wires = now->wire->link->wires;

    session->senders = (senders_t){ 0 };
    session->rules = (rules_t){ 0 };
    for (unsigned i = 0; i < wires->len; i++)
        ((wire_t *)wires->pdata[i])->history = (wire_history_t){ 0 };

    for (unsigned i = 0; i < wmem_array_get_count(session->kept); i++) {
        const kept_frame_t *kept = wmem_array_index(session->kept, i);
        frame_context_t context = {
            .record = kept->record, .wire = kept->wire, .frame = kept->frame, .pool = now->pool
        };

        if (!context.record) {
            rules_stop_clocks(&session->rules);
            continue;
        }
        blank_record(context.record);
        if (context.record->kind == RECORD_FRAME)
            decode_frame(session, &context);
        conclude(session, &context);
    }
}

static void
adopt(session_t *session, const frame_context_t *context, choice_t choice)
{
    const link_state_t *old = session->state;
    link_state_t state = *old;
    bool rereads = choice.refines && session->kept;

    if (choice.dialect == old->dialect && choice.evidence.reason == old->evidence.reason)
        return;
    if (choice.dialect != old->dialect) {
        state = rereads ? (link_state_t){ 0 }
                        : (link_state_t){ .product_id = old->product_id, .mcu_version = old->mcu_version };
        session->kept = rereads ? session->kept : NULL;
    }
    state.dialect = choice.dialect;
    state.evidence = choice.evidence;
    set_state(session, &state);
    if (choice.dialect != old->dialect && rereads)
        reread(session, context);
}

static session_t *
session_of(const frame_context_t *context)
{
    session_t **slot = &context->wire->link->sessions[context->frame.framing];

    if (!*slot) {
        link_state_t *state = wmem_new0(wmem_file_scope(), link_state_t);

        state->dialect = dialect_default(context->frame.framing);
        *slot = wmem_new0(wmem_file_scope(), session_t);
        (*slot)->state = state;
        (*slot)->kept = wmem_array_new(wmem_file_scope(), sizeof(kept_frame_t));
    }
    return *slot;
}

static void
detect(session_t *session, frame_context_t *context)
{
    bool disturbed;
    choice_t choice = detection_weigh(&session->detection, &session->senders, context, session->state, &disturbed);

    if (disturbed) {
        adopt(session, context, choice);
        decode_frame(session, context);
    }
}

void
session_add_frame(frame_context_t *context)
{
    session_t *session = session_of(context);
    choice_t imposed = detection_imposed(context);

    context->record->command = context->frame.command;
    if (imposed.dialect) {
        session->kept = NULL;
        if (imposed.dialect != session->state->dialect || session->state->evidence.weight != WEIGHT_FIXED)
            adopt(session, context, imposed);
    }

    if (context->record->kind == RECORD_FRAME) {
        decode_frame(session, context);
        if (session->state->evidence.weight != WEIGHT_FIXED)
            detect(session, context);
    }
    conclude(session, context);
    keep(session, (kept_frame_t){ context->record, context->wire, context->frame });
}
