/* A session follows a link's frames of one framing: it settles their dialect, and gives them to the rules.
 *
 * A link has one session for each framing, so that a stray frame of another family disturbs nothing.
 *
 * The dialect is often known only after some frames. The session therefore keeps its opening records. When the
 * dialect turns out to be another, it discards all that the rules concluded and replays those records, so that the
 * GUI and a second pass show the whole link in its true dialect.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/session.h"

#include "analysis/identify/detection.h"
#include "analysis/rules/rules.h"
#include "analysis/stream/salvage.h"
#include "support/text.h"

enum {
    MAX_KEPT = 16384, /* records; it bounds the memory of a replay */
    MAX_REPLAYS = 8,  /* and this bounds their time */
};

/* The stream's part of a context. */
typedef struct {
    frame_record_t *record;
    wire_t *wire;
    wire_frame_t frame;
    bool stops_clocks;
} kept_record_t;

typedef struct session {
    struct session *next;
    const link_state_t *state;
    detection_t detection;
    senders_t senders;
    rules_t rules;
    wmem_array_t *kept; /* of kept_record_t; NULL once the beginning can no longer be replayed */
    unsigned replays;
} session_t;

static const char *
lasting_text(const char *text, const char *known)
{
    return g_strcmp0(text, known) == 0 ? known : text_copy(wmem_file_scope(), text);
}

static const void *
lasting_dialect_state(const link_state_t *state, const link_state_t *old)
{
    size_t size = state->dialect->state_size;

    if (!state->dialect_state)
        return NULL;
    if (old->dialect == state->dialect && old->dialect_state &&
        memcmp(old->dialect_state, state->dialect_state, size) == 0)
        return old->dialect_state;
    return wmem_memdup(wmem_file_scope(), state->dialect_state, size);
}

/* Records share a snapshot of the state for as long as nothing changes. Padding can only cause a needless copy. */
static void
set_state(session_t *session, const link_state_t *wanted)
{
    const link_state_t *old = session->state;
    link_state_t state = *wanted;

    state.evidence.reason = lasting_text(state.evidence.reason, old->evidence.reason);
    state.product_id = lasting_text(state.product_id, old->product_id);
    state.mcu_version = lasting_text(state.mcu_version, old->mcu_version);
    state.network = lasting_text(state.network, old->network);
    state.dialect_state = lasting_dialect_state(&state, old);
    state.handshake = &session->rules.startup.handshake;
    if (memcmp(&state, old, sizeof state) != 0) // NOLINT(bugprone-suspicious-memory-comparison,cert-*)
        session->state = wmem_memdup(wmem_file_scope(), &state, sizeof state);
}

static void
keep(session_t *session, const frame_context_t *context)
{
    if (session->kept && wmem_array_get_count(session->kept) >= MAX_KEPT)
        session->kept = NULL;
    if (!session->kept)
        return;

    kept_record_t kept = { context->record, context->wire, context->frame, context->stops_clocks };
    kept.frame.payload = (const uint8_t *)"";
    if (kept.frame.length > 0)
        kept.frame.payload = wmem_memdup(wmem_file_scope(), context->frame.payload, kept.frame.length);
    wmem_array_append_one(session->kept, kept);
}

static void
identify_sender(const session_t *session, frame_context_t *context)
{
    if (context->record->kind == RECORD_FRAME)
        context->candidate = sender_identify(&session->senders, context, session->state->dialect, session->state);
    else if (record_has_header(context->record))
        context->candidate = sender_identify_damaged(context, session->state->dialect);
    if (context->record->kind == RECORD_CUT)
        context->candidate.decoded.datapoints = salvage_datapoints(context, session->state);
}

/* Enters what was identified in the record and the state, and applies the rules. */
static void
conclude(session_t *session, frame_context_t *context)
{
    const link_state_t *before = session->state;

    context->session = session;
    context->dialect = before->dialect;
    if (record_has_header(context->record)) {
        sender_commit(&session->senders, context);
        if (context->candidate.decoded.state_changed)
            set_state(session, &context->candidate.decoded.state);
        context->record->state = session->state;
        context->record->reports_failure = context->candidate.decoded.reports_failure;
        context->record->mcu_started = context->candidate.decoded.mcu_started;
        context->record->has_secret = context->candidate.decoded.has_secret;
    }
    rules_add_record(&session->rules, context, before);
}

static void
replay(session_t *session, const frame_context_t *now)
{
    senders_reset(&session->senders, now->wire->link);
    session->rules = (rules_t){ 0 };
    for (unsigned i = 0; i < wmem_array_get_count(session->kept); i++) {
        const kept_record_t *kept = wmem_array_index(session->kept, i);
        frame_context_t context = { kept->record, kept->wire, kept->frame, kept->stops_clocks, .pool = now->pool };

        record_discard_conclusions(context.record, session);
        identify_sender(session, &context);
        conclude(session, &context);
    }
}

static void
change_dialect(session_t *session, const frame_context_t *context, choice_t choice)
{
    link_state_t state = { .dialect = choice.dialect, .evidence = choice.evidence };

    if (choice.covers_past && session->kept && session->replays++ < MAX_REPLAYS) {
        set_state(session, &state);
        replay(session, context);
        return;
    }
    state.product_id = session->state->product_id;
    state.mcu_version = session->state->mcu_version;
    set_state(session, &state);
    session->kept = NULL;
}

/* Returns whether the choice was news. */
static bool
adopt(session_t *session, const frame_context_t *context, choice_t choice)
{
    link_state_t state = *session->state;

    if (!choice.dialect || (choice.dialect == state.dialect && choice.evidence.reason == state.evidence.reason))
        return false;
    state.evidence = choice.evidence;
    if (choice.dialect == state.dialect)
        set_state(session, &state);
    else
        change_dialect(session, context, choice);
    return true;
}

/* Returns NULL if the user has disabled every dialect of the frame's framing. */
static session_t *
find_session(const frame_context_t *context)
{
    session_t **slot = &context->wire->link->sessions;

    while (*slot && (*slot)->state->dialect->framing != context->frame.framing)
        slot = &(*slot)->next;
    if (*slot || !dialect_default(context->frame.framing))
        return *slot;

    static const link_state_t blank;
    *slot = wmem_new0(wmem_file_scope(), session_t);
    (*slot)->state = &blank;
    (*slot)->kept = wmem_array_new(wmem_file_scope(), sizeof(kept_record_t));
    set_state(*slot, &(link_state_t){ .dialect = dialect_default(context->frame.framing) });
    return *slot;
}

static void
note_alternative(session_t *session, frame_context_t *context)
{
    const dialect_t *alternative = detection_alternative(&session->detection, context, session->state);

    if (alternative == session->state->alternative)
        return;

    link_state_t state = *session->state;
    state.alternative = context->candidate.decoded.state.alternative = alternative;
    set_state(session, &state);
}

static void
add_frame(session_t *session, frame_context_t *context)
{
    adopt(session, context, detection_imposed(context, session->state));
    identify_sender(session, context);
    if (session->state->evidence.kind == EVIDENCE_FIXED)
        session->kept = NULL;
    else if (context->record->kind == RECORD_FRAME) {
        choice_t choice = detection_add_frame(&session->detection, &session->senders, context, session->state);

        if (adopt(session, context, choice))
            identify_sender(session, context);
    }
    note_alternative(session, context);
    conclude(session, context);
    keep(session, context);
}

void
sessions_add_record(frame_context_t *context)
{
    if (!record_has_header(context->record)) {
        for (session_t *session = context->wire->link->sessions; session; session = session->next) {
            conclude(session, context);
            keep(session, context);
        }
        return;
    }

    session_t *session = find_session(context);
    if (session)
        add_frame(session, context);
    else
        context->record->kind = RECORD_DISABLED;
}
