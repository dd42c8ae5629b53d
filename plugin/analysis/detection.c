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
has_rivals(shape_id_t shape)
{
    unsigned count = 0;

    for (unsigned i = 0; i < DIALECT_COUNT; i++)
        count += dialects[i]->shape == shape;
    return count > 1;
}

choice_t
detection_imposed(const turn_t *turn)
{
    shape_id_t shape = turn->frame.shape;

    if (analysis_options.dialect && analysis_options.dialect->shape == shape)
        return (choice_t){ .dialect = analysis_options.dialect,
                           .evidence = { .weight = WEIGHT_FIXED, .reason = "the preference mculink.dialect says so" } };
    if (turn->hint && turn->hint->shape == shape)
        return (choice_t){ .dialect = turn->hint,
                           .evidence = { .weight = WEIGHT_FIXED, .reason = "the capture says so" } };
    if (!has_rivals(shape))
        return (choice_t){ .dialect = dialect_default(shape),
                           .evidence = { .weight = WEIGHT_FIXED, .reason = "no other dialect has this header" } };
    return (choice_t){ 0 };
}

static bool
has_its_version(const dialect_t *dialect, const turn_t *turn)
{
    return !dialect->version_zero_only || turn->frame.version == 0;
}

static bool
can_read(const dialect_t *dialect, const turn_t *turn, const reading_t *reading)
{
    return reading->facts.fits && has_its_version(dialect, turn);
}

static bool
accepts(const dialect_t *dialect, const turn_t *turn, const reading_t *reading)
{
    return can_read(dialect, turn, reading) && !reading->facts.is_doubtful;
}

/* A module goes through its own start-up whatever the MCU speaks, and the MCU's dialect is the link's. */
static bool
is_greeting(const reading_t *reading)
{
    const message_t *message = reading->message;

    return message && !message->is_reply && message->command->role >= ROLE_HEARTBEAT &&
           message->command->role <= ROLE_QUERY;
}

static bool
names_another_product(const reading_t *reading, const link_state_t *state)
{
    const facts_t *facts = &reading->facts;

    return state->product_id && facts->state_changed && g_strcmp0(facts->state.product_id, state->product_id) != 0;
}

static evidence_t
command_evidence(const turn_t *turn, const message_t *message)
{
    const char *code = message_code_text(turn->pool, turn->frame.command, message ? message->sub : (selector_t){ 0 });

    return (evidence_t){ .weight = WEIGHT_COMMAND,
                         .reason = wmem_strconcat(turn->pool, "it has command ", code, message ? ", " : NULL,
                                                  message ? message->name : NULL, NULL) };
}

static evidence_t
evidence_for(const dialect_t *dialect, const turn_t *turn, const reading_t *reading)
{
    bool is_accepted = accepts(dialect, turn, reading);
    bool is_default = is_accepted && dialect == dialect_default(dialect->shape);
    bool owns_code = dialect->owns_code && dialect->owns_code(turn->frame.command) && has_its_version(dialect, turn);
    evidence_t evidence = is_accepted ? reading->facts.evidence : (evidence_t){ 0 };

    if (evidence.weight < WEIGHT_COMMAND && (owns_code || (is_accepted && reading->message->telltale)))
        evidence = command_evidence(turn, reading->message);
    if (is_default && !evidence.weight && turn->frame.version != 0)
        evidence = (evidence_t){ .weight = WEIGHT_FAMILY, .reason = "the MCU sends a version other than 00" };
    /* All that the default dialect has, a relative has too. */
    if (is_default)
        evidence.weight = MIN(evidence.weight, WEIGHT_FAMILY);
    evidence.frame = evidence.weight ? turn->record->number : 0;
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
objection_of(const reading_t *own, bool rival_can_read)
{
    if (rival_can_read || is_greeting(own))
        return OBJECTION_DOUBT;
    return own->speaker == SENDER_MODULE ? OBJECTION_MODULE : OBJECTION_MCU;
}

/* Returns whether the rival accepts the frame, and remembers it against the rival if only the link's dialect does. */
static bool
hear_rival(detection_t *detection, const turn_t *turn, bool own_accepts, unsigned place, reading_t *reading)
{
    const reading_t *own = &turn->reading;
    bool is_readable = can_read(dialects[place], turn, reading);

    /* What a wire was seen to carry was seen in the link's dialect, so only a flag is proof. */
    if (own_accepts && wire_sender(turn->wire) == own->speaker && reading->speaker != own->speaker) {
        reading->facts.is_doubtful = true;
        is_readable &= !turn->wire->flag;
    }
    if (accepts(dialects[place], turn, reading))
        return true;
    if (own_accepts)
        detection->objections[place] = MAX(detection->objections[place], objection_of(own, is_readable));
    return false;
}

/* It takes a stronger objection to bar a frame that the link's dialect cannot explain, or that the MCU sent. */
static bool
is_barred(objection_t objection, bool own_accepts, sender_t speaker)
{
    return objection >= (own_accepts ? OBJECTION_DOUBT : speaker == SENDER_MCU ? OBJECTION_MCU : OBJECTION_MODULE);
}

static poll_t
poll_rivals(detection_t *detection, const senders_t *senders, const turn_t *turn, const link_state_t *state)
{
    const reading_t *own = &turn->reading;
    poll_t poll = { .best = { state->dialect, evidence_for(state->dialect, turn, own), false },
                    .own_accepts = accepts(state->dialect, turn, own) };
    link_state_t borrowed = *state;

    memset(borrowed.memory, 0, sizeof borrowed.memory);
    for (unsigned i = 0; i < DIALECT_COUNT; i++) {
        const dialect_t *rival = dialects[i];
        reading_t reading;

        if (rival == state->dialect || rival->shape != turn->frame.shape)
            continue;
        sender_read(senders, turn, rival, &borrowed, &reading);
        if (hear_rival(detection, turn, poll.own_accepts, i, &reading) && rival == dialect_default(rival->shape)) {
            poll.default_accepts = true;
            poll.is_default_greeting = is_greeting(&reading);
        }

        evidence_t evidence = evidence_for(rival, turn, &reading);
        if (evidence.weight > poll.best.evidence.weight) {
            poll.best = (choice_t){ rival, evidence, !names_another_product(&reading, state) };
            poll.best_place = i;
            poll.best_is_barred = is_barred(detection->objections[i], poll.own_accepts, reading.speaker);
        }
    }
    return poll;
}

static bool
is_product_info(const turn_t *turn)
{
    const reading_t *reading = &turn->reading;

    return reading->message && reading->message->command->role == ROLE_PRODUCT && turn->frame.length > 0;
}

/* Whether a product info ends what the link was known to be, even if it points nowhere itself. */
static bool
starts_afresh(const turn_t *turn, const link_state_t *state)
{
    const facts_t *facts = &turn->reading.facts;

    return is_product_info(turn) && facts->state_changed && facts->state.product_id && !facts->findings &&
           (state->evidence.weight == WEIGHT_PRODUCT || names_another_product(&turn->reading, state));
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
    if (poll.best.evidence.weight >= WEIGHT_FAMILY && poll.best.dialect == dialect_default(state->dialect->shape))
        return poll.best;
    return (choice_t){ .dialect = dialect_default(state->dialect->shape), .refines = true };
}

/* For a frame that the link's dialect does not accept, and that gives no rival enough evidence. */
static choice_t
challenge(detection_t *detection, const turn_t *turn, const link_state_t *state, poll_t poll)
{
    choice_t unchanged = { state->dialect, state->evidence, false };
    choice_t challenger = poll.best;
    weight_t held = state->evidence.weight;

    if (held == WEIGHT_HINT && poll.default_accepts)
        return withdraw_hint(detection, state, poll);
    if (poll.default_accepts && can_read(state->dialect, turn, &turn->reading))
        return unchanged;
    if (poll.default_accepts && challenger.evidence.weight <= WEIGHT_HINT)
        challenger = (choice_t){ dialect_default(turn->frame.shape),
                                 { WEIGHT_FAMILY, turn->record->number, "several frames fit no other" },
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
    if (state->dialect != dialect_default(state->dialect->shape) || poll.best.dialect->parent == state->dialect)
        return false;
    if (!state->product_id || detection->default_datapoint_frames < FRAMES_TO_ESTABLISH)
        return false;

    bool is_first = !detection->has_claimed[poll.best_place];
    detection->has_claimed[poll.best_place] = true;
    return is_first;
}

/* At equal weight the product info is the better reason to give, the first time that it says so. */
static bool
is_better_evidence(const turn_t *turn, const evidence_t *offered, const evidence_t *held)
{
    return offered->weight > held->weight ||
           (offered->weight == held->weight && is_product_info(turn) && g_strcmp0(offered->reason, held->reason) != 0);
}

static choice_t
decide(detection_t *detection, const turn_t *turn, const link_state_t *state, poll_t poll)
{
    choice_t unchanged = { state->dialect, state->evidence, false };
    weight_t held = state->evidence.weight;
    weight_t offered = poll.best.evidence.weight;

    if (starts_afresh(turn, state) && (poll.best.dialect != state->dialect || !offered)) {
        memset(detection->objections, 0, sizeof detection->objections);
        memset(detection->has_claimed, 0, sizeof detection->has_claimed);
        detection->default_datapoint_frames = 0;
        poll.best.refines = false;
        return offered ? poll.best : (choice_t){ .dialect = dialect_default(turn->frame.shape) };
    }
    if (poll.best.dialect == state->dialect && (offered || poll.own_accepts))
        return is_better_evidence(turn, &poll.best.evidence, &state->evidence) ? poll.best : unchanged;
    if (offered == WEIGHT_PRODUCT)
        return poll.best;
    if (poll.is_default_greeting)
        return unchanged;
    if (offered > held && held <= WEIGHT_FAMILY && !poll.best_is_barred)
        return needs_second_frame(detection, state, poll) ? unchanged : poll.best;
    return poll.own_accepts ? unchanged : challenge(detection, turn, state, poll);
}

choice_t
detection_weigh(detection_t *detection, const senders_t *senders, const turn_t *turn, const link_state_t *state,
                bool *disturbed)
{
    bool is_open = state->evidence.weight <= WEIGHT_FAMILY && detection->frames_weighed < OPENING_FRAMES;
    bool is_accepted = accepts(state->dialect, turn, &turn->reading);

    detection->frames_since_vote++;
    if (is_accepted && detection->default_datapoint_frames < FRAMES_TO_ESTABLISH &&
        turn->reading.facts.datapoints->len > 0 && state->dialect == dialect_default(turn->frame.shape))
        detection->default_datapoint_frames++;
    if (is_accepted && turn->reading.message->telltale && state->evidence.weight > WEIGHT_FAMILY)
        detection->votes = 0;
    *disturbed = is_open || is_product_info(turn) || !is_accepted;
    if (!*disturbed)
        return (choice_t){ state->dialect, state->evidence, false };

    detection->frames_weighed++;
    return decide(detection, turn, state, poll_rivals(detection, senders, turn, state));
}
