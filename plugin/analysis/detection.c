/* Chooses the dialect by weighing what each one makes of a frame.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/detection.h"

#include "analysis/analysis.h"

enum {
    OPENING_FRAMES = 256,    /* after these, only a frame that does not fit is put to the other dialects */
    FRAMES_TO_ESTABLISH = 4, /* with datapoints, beside the product info */
    VOTES_TO_FLIP = 3,
    VOTE_LIFETIME = 32, /* in frames */
};

static bool
has_rivals(framing_id_t framing)
{
    unsigned count = 0;

    for (unsigned i = 0; i < DIALECT_COUNT; i++)
        count += dialects[i]->framing == framing;
    return count > 1;
}

choice_t
detection_imposed(const frame_context_t *context)
{
    framing_id_t framing = context->frame.framing;

    if (analysis_options.dialect && analysis_options.dialect->framing == framing)
        return (choice_t){ .dialect = analysis_options.dialect,
                           .evidence = { .weight = WEIGHT_FIXED, .reason = "the preference mculink.dialect says so" } };
    if (context->hint && context->hint->framing == framing)
        return (choice_t){ .dialect = context->hint,
                           .evidence = { .weight = WEIGHT_FIXED, .reason = "the capture says so" } };
    if (!has_rivals(framing))
        return (choice_t){ .dialect = dialect_default(framing),
                           .evidence = { .weight = WEIGHT_FIXED, .reason = "no other dialect has this header" } };
    return (choice_t){ 0 };
}

static bool
has_its_version(const dialect_t *dialect, const frame_context_t *context)
{
    return !dialect->version_zero_only || context->frame.version == 0;
}

static bool
can_read(const dialect_t *dialect, const frame_context_t *context, const candidate_t *candidate)
{
    return candidate->decoded.fits && has_its_version(dialect, context);
}

static bool
accepts(const dialect_t *dialect, const frame_context_t *context, const candidate_t *candidate)
{
    return can_read(dialect, context, candidate) && !candidate->decoded.is_doubtful;
}

/* A module goes through its own start-up whatever the MCU speaks, and the MCU's dialect is the link's. */
static bool
is_greeting(const candidate_t *candidate)
{
    const message_t *message = candidate->message;

    return message && !message->is_reply && message->command->role >= ROLE_HEARTBEAT &&
           message->command->role <= ROLE_QUERY;
}

static bool
names_another_product(const candidate_t *candidate, const link_state_t *state)
{
    const decode_result_t *decoded = &candidate->decoded;

    return state->product_id && decoded->state_changed && g_strcmp0(decoded->state.product_id, state->product_id) != 0;
}

static evidence_t
command_evidence(const frame_context_t *context, const message_t *message)
{
    const char *code =
        message_code_text(context->pool, context->frame.command, message ? message->sub : (selector_t){ 0 });

    return (evidence_t){ .weight = WEIGHT_COMMAND,
                         .reason = wmem_strconcat(context->pool, "it has command ", code, message ? ", " : NULL,
                                                  message ? message->name : NULL, NULL) };
}

static evidence_t
evidence_for(const dialect_t *dialect, const frame_context_t *context, const candidate_t *candidate)
{
    bool is_accepted = accepts(dialect, context, candidate);
    bool is_default = is_accepted && dialect == dialect_default(dialect->framing);
    bool owns_code =
        dialect->owns_code && dialect->owns_code(context->frame.command) && has_its_version(dialect, context);
    evidence_t evidence = is_accepted ? candidate->decoded.evidence : (evidence_t){ 0 };

    if (evidence.weight < WEIGHT_COMMAND && (owns_code || (is_accepted && candidate->message->signature)))
        evidence = command_evidence(context, candidate->message);
    if (is_default && !evidence.weight && context->frame.version != 0)
        evidence = (evidence_t){ .weight = WEIGHT_FAMILY, .reason = "the MCU sends a version other than 00" };
    /* All that the default dialect has, a relative has too. */
    if (is_default)
        evidence.weight = MIN(evidence.weight, WEIGHT_FAMILY);
    evidence.frame = evidence.weight ? context->record->number : 0;
    return evidence;
}

/* What the other dialects make of a turn. */
typedef struct {
    choice_t best;
    unsigned best_place;
    bool best_is_barred; /* by earlier frames */
    bool own_accepts;
    bool default_accepts;
    bool is_default_greeting;
} poll_t;

static objection_t
objection_of(const candidate_t *own, bool rival_can_read)
{
    if (rival_can_read || is_greeting(own))
        return OBJECTION_DOUBT;
    return own->sender == SENDER_MODULE ? OBJECTION_MODULE : OBJECTION_MCU;
}

/* Returns whether the rival accepts the frame, and remembers it against the rival if only the link's dialect does. */
static bool
hear_rival(detection_t *detection, const frame_context_t *context, bool own_accepts, unsigned place,
           candidate_t *candidate)
{
    const candidate_t *own = &context->candidate;
    bool is_readable = can_read(dialects[place], context, candidate);

    /* What a wire was seen to carry was seen in the link's dialect, so only a flag is proof. */
    if (own_accepts && wire_sender(context->wire) == own->sender && candidate->sender != own->sender) {
        candidate->decoded.is_doubtful = true;
        is_readable &= !context->wire->flag;
    }
    if (accepts(dialects[place], context, candidate))
        return true;
    if (own_accepts)
        detection->objections[place] = MAX(detection->objections[place], objection_of(own, is_readable));
    return false;
}

/* It takes a stronger objection to bar a frame that the link's dialect cannot explain, or that the MCU sent. */
static bool
is_barred(objection_t objection, bool own_accepts, sender_t sender)
{
    return objection >= (own_accepts ? OBJECTION_DOUBT : sender == SENDER_MCU ? OBJECTION_MCU : OBJECTION_MODULE);
}

static poll_t
poll_rivals(detection_t *detection, const senders_t *senders, const frame_context_t *context, const link_state_t *state)
{
    const candidate_t *own = &context->candidate;
    poll_t poll = { .best = { state->dialect, evidence_for(state->dialect, context, own), false },
                    .own_accepts = accepts(state->dialect, context, own) };
    link_state_t borrowed = *state;

    memset(borrowed.memory, 0, sizeof borrowed.memory);
    for (unsigned i = 0; i < DIALECT_COUNT; i++) {
        const dialect_t *rival = dialects[i];
        candidate_t candidate;

        if (rival == state->dialect || rival->framing != context->frame.framing)
            continue;
        sender_read(senders, context, rival, &borrowed, &candidate);
        if (hear_rival(detection, context, poll.own_accepts, i, &candidate) &&
            rival == dialect_default(rival->framing)) {
            poll.default_accepts = true;
            poll.is_default_greeting = is_greeting(&candidate);
        }

        evidence_t evidence = evidence_for(rival, context, &candidate);
        if (evidence.weight > poll.best.evidence.weight) {
            poll.best = (choice_t){ rival, evidence, !names_another_product(&candidate, state) };
            poll.best_place = i;
            poll.best_is_barred = is_barred(detection->objections[i], poll.own_accepts, candidate.sender);
        }
    }
    return poll;
}

static bool
is_product_info(const frame_context_t *context)
{
    const candidate_t *candidate = &context->candidate;

    return candidate->message && candidate->message->command->role == ROLE_PRODUCT && context->frame.length > 0;
}

/* Whether a product info ends what the link was known to be, even if it points nowhere itself. */
static bool
starts_afresh(const frame_context_t *context, const link_state_t *state)
{
    const decode_result_t *decoded = &context->candidate.decoded;

    return is_product_info(context) && decoded->state_changed && decoded->state.product_id && !decoded->findings &&
           (state->evidence.weight == WEIGHT_PRODUCT || names_another_product(&context->candidate, state));
}

/* A settled dialect yields only to several frames in a row that it cannot read and one rival can. */
static bool
wins_vote(detection_t *detection, const dialect_t *challenger)
{
    if (challenger != detection->challenger || detection->frames_since_vote > VOTE_LIFETIME)
        detection->votes = 0;
    detection->challenger = challenger;
    detection->frames_since_vote = 0;
    return ++detection->votes >= VOTES_TO_FLIP;
}

/* The link returns to the default dialect, and the same hint will not move it again. */
static choice_t
withdraw_hint(detection_t *detection, const link_state_t *state, poll_t poll)
{
    for (unsigned i = 0; i < DIALECT_COUNT; i++) {
        if (dialects[i] == state->dialect)
            detection->objections[i] = MAX(detection->objections[i], OBJECTION_DOUBT);
    }
    if (poll.best.evidence.weight >= WEIGHT_FAMILY && poll.best.dialect == dialect_default(state->dialect->framing))
        return poll.best;
    return (choice_t){ .dialect = dialect_default(state->dialect->framing), .refines = true };
}

/* For a frame that the link's dialect does not accept, and that gives no rival enough evidence. */
static choice_t
challenge(detection_t *detection, const frame_context_t *context, const link_state_t *state, poll_t poll)
{
    choice_t unchanged = { state->dialect, state->evidence, false };
    choice_t challenger = poll.best;
    weight_t held = state->evidence.weight;

    if (held == WEIGHT_HINT && poll.default_accepts)
        return withdraw_hint(detection, state, poll);
    if (poll.default_accepts && can_read(state->dialect, context, &context->candidate))
        return unchanged;
    if (poll.default_accepts && challenger.evidence.weight <= WEIGHT_HINT)
        challenger = (choice_t){ dialect_default(context->frame.framing),
                                 { WEIGHT_FAMILY, context->record->number, "several frames fit no other" },
                                 true };
    if (held == WEIGHT_PRODUCT || challenger.dialect == state->dialect || challenger.evidence.weight <= WEIGHT_HINT)
        return unchanged;
    challenger.refines &= held <= WEIGHT_FAMILY;
    return wins_vote(detection, challenger.dialect) ? challenger : unchanged;
}

/* A link that has long worked in the default dialect is not given up for one frame, except to a child of it. */
static bool
needs_second_frame(detection_t *detection, const link_state_t *state, poll_t poll)
{
    if (state->dialect != dialect_default(state->dialect->framing) || poll.best.dialect->parent == state->dialect)
        return false;
    if (!state->product_id || detection->default_datapoint_frames < FRAMES_TO_ESTABLISH)
        return false;

    bool is_first = !detection->has_claimed[poll.best_place];
    detection->has_claimed[poll.best_place] = true;
    return is_first;
}

/* At equal weight the product info is the better reason to give, the first time that it says so. */
static bool
is_better_evidence(const frame_context_t *context, const evidence_t *offered, const evidence_t *held)
{
    return offered->weight > held->weight || (offered->weight == held->weight && is_product_info(context) &&
                                              g_strcmp0(offered->reason, held->reason) != 0);
}

static choice_t
decide(detection_t *detection, const frame_context_t *context, const link_state_t *state, poll_t poll)
{
    choice_t unchanged = { state->dialect, state->evidence, false };
    weight_t held = state->evidence.weight;
    weight_t offered = poll.best.evidence.weight;

    if (starts_afresh(context, state) && (poll.best.dialect != state->dialect || !offered)) {
        memset(detection->objections, 0, sizeof detection->objections);
        memset(detection->has_claimed, 0, sizeof detection->has_claimed);
        detection->default_datapoint_frames = 0;
        poll.best.refines = false;
        return offered ? poll.best : (choice_t){ .dialect = dialect_default(context->frame.framing) };
    }
    if (poll.best.dialect == state->dialect && (offered || poll.own_accepts))
        return is_better_evidence(context, &poll.best.evidence, &state->evidence) ? poll.best : unchanged;
    if (offered == WEIGHT_PRODUCT)
        return poll.best;
    if (poll.is_default_greeting)
        return unchanged;
    if (offered > held && held <= WEIGHT_FAMILY && !poll.best_is_barred)
        return needs_second_frame(detection, state, poll) ? unchanged : poll.best;
    return poll.own_accepts ? unchanged : challenge(detection, context, state, poll);
}

choice_t
detection_weigh(detection_t *detection, const senders_t *senders, const frame_context_t *context,
                const link_state_t *state, bool *disturbed)
{
    bool is_open = state->evidence.weight <= WEIGHT_FAMILY && detection->frames_weighed < OPENING_FRAMES;
    bool is_accepted = accepts(state->dialect, context, &context->candidate);

    detection->frames_since_vote++;
    if (is_accepted && detection->default_datapoint_frames < FRAMES_TO_ESTABLISH &&
        context->candidate.decoded.datapoints->len > 0 && state->dialect == dialect_default(context->frame.framing))
        detection->default_datapoint_frames++;
    if (is_accepted && context->candidate.message->signature && state->evidence.weight > WEIGHT_FAMILY)
        detection->votes = 0;
    *disturbed = is_open || is_product_info(context) || !is_accepted;
    if (!*disturbed)
        return (choice_t){ state->dialect, state->evidence, false };

    detection->frames_weighed++;
    return decide(detection, context, state, poll_rivals(detection, senders, context, state));
}
