/* Chooses the dialect by weighing what each one makes of a frame.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/detection.h"

#include "analysis/analysis.h"
#include "dialects/dialects.h"

enum {
    OPENING_FRAMES = 256, /* after these, only a frame that does not fit is put to the other dialects */
    VOTES_TO_FLIP = 3,
    VOTE_LIFETIME = 32, /* in frames */
};

static bool
has_rivals(shape_id_t shape)
{
    unsigned count = 0;

    for (unsigned i = 0; i < dialect_count; i++)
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
accepts(const dialect_t *dialect, const turn_t *turn, const reading_t *reading)
{
    return reading->facts.fits && !(dialect->version_zero_only && turn->frame.version != 0);
}

static evidence_t
evidence_for(const dialect_t *dialect, const turn_t *turn, const reading_t *reading)
{
    const message_t *message = reading->message;
    bool is_default = dialect == dialect_default(dialect->shape);
    evidence_t evidence = reading->facts.evidence;

    if (!accepts(dialect, turn, reading))
        return (evidence_t){ 0 };
    if (message->telltale && evidence.weight < WEIGHT_COMMAND) {
        evidence.weight = WEIGHT_COMMAND;
        evidence.reason = wmem_strdup_printf(turn->pool, "it has command %s, %s",
                                             message_code_text(turn->pool, message->code, message->sub), message->name);
    }
    if (is_default && !evidence.weight && turn->frame.version != 0)
        evidence = (evidence_t){ .weight = WEIGHT_FAMILY, .reason = "the MCU sends a version other than 00" };
    /* All that the default dialect has, a relative has too. */
    if (is_default)
        evidence.weight = MIN(evidence.weight, WEIGHT_FAMILY);
    evidence.frame = turn->record->number;
    return evidence;
}

/* What the other dialects make of a turn. */
typedef struct {
    choice_t best;
    bool best_is_ruled_out;
    bool default_fits;
} poll_t;

static poll_t
poll_rivals(detection_t *detection, const senders_t *senders, const turn_t *turn, const link_state_t *state)
{
    const reading_t *own = &turn->reading;
    poll_t poll = { .best = { state->dialect, evidence_for(state->dialect, turn, own), false } };
    link_state_t borrowed = *state;

    memset(borrowed.memory, 0, sizeof borrowed.memory);
    for (unsigned i = 0; i < dialect_count; i++) {
        const dialect_t *rival = dialects[i];
        reading_t reading;

        if (rival == state->dialect || rival->shape != turn->frame.shape)
            continue;
        sender_read(senders, turn, rival, &borrowed, &reading);
        if (own->facts.fits && wire_sender(turn->wire) == own->speaker && reading.speaker != own->speaker)
            reading.facts.fits = false;

        evidence_t evidence = evidence_for(rival, turn, &reading);
        if (evidence.weight > poll.best.evidence.weight) {
            poll.best = (choice_t){ rival, evidence, false };
            poll.best_is_ruled_out = detection->ruled_out >> i & 1;
        }
        if (own->facts.fits && !accepts(rival, turn, &reading))
            detection->ruled_out |= UINT64_C(1) << i;
        poll.default_fits |= rival == dialect_default(rival->shape) && reading.facts.fits;
    }
    return poll;
}

static bool
is_product_info(const turn_t *turn)
{
    const reading_t *reading = &turn->reading;

    return reading->message && reading->message->command->role == ROLE_PRODUCT && turn->frame.length > 0;
}

static bool
names_another_product(const turn_t *turn, const link_state_t *state)
{
    const facts_t *facts = &turn->reading.facts;

    return state->product_id && facts->state_changed && g_strcmp0(facts->state.product_id, state->product_id) != 0;
}

/* Whether a product info ends what the link was known to be, even if it points nowhere itself. */
static bool
starts_afresh(const turn_t *turn, const link_state_t *state)
{
    const facts_t *facts = &turn->reading.facts;

    return is_product_info(turn) && facts->state_changed && facts->state.product_id && !facts->findings &&
           (state->evidence.weight == WEIGHT_PRODUCT || names_another_product(turn, state));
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

static choice_t
decide(detection_t *detection, const turn_t *turn, const link_state_t *state, poll_t poll)
{
    choice_t unchanged = { state->dialect, state->evidence, false };
    weight_t held = state->evidence.weight;
    weight_t offered = poll.best.evidence.weight;
    const dialect_t *fallback = dialect_default(turn->frame.shape);

    if (starts_afresh(turn, state) && (poll.best.dialect != state->dialect || !offered)) {
        detection->ruled_out = 0;
        return offered ? poll.best : (choice_t){ .dialect = fallback };
    }
    if (poll.best.dialect == state->dialect && (offered || turn->reading.facts.fits))
        return offered > held ? poll.best : unchanged;

    poll.best.refines = !names_another_product(turn, state);
    if (offered == WEIGHT_PRODUCT || (offered > held && held <= WEIGHT_FAMILY && !poll.best_is_ruled_out))
        return poll.best;
    if (held == WEIGHT_PRODUCT || accepts(state->dialect, turn, &turn->reading))
        return unchanged;

    if (!offered && poll.default_fits)
        poll.best =
            (choice_t){ fallback, { WEIGHT_FAMILY, turn->record->number, "several frames fit no other" }, false };
    poll.best.refines = poll.best.refines && held <= WEIGHT_FAMILY;
    return poll.best.dialect != state->dialect && wins_vote(detection, poll.best.dialect) ? poll.best : unchanged;
}

choice_t
detection_weigh(detection_t *detection, const senders_t *senders, const turn_t *turn, const link_state_t *state,
                bool *disturbed)
{
    bool is_open = state->evidence.weight <= WEIGHT_FAMILY && detection->frames_weighed < OPENING_FRAMES;

    detection->frames_since_vote++;
    *disturbed = is_open || is_product_info(turn) || !accepts(state->dialect, turn, &turn->reading);
    if (!*disturbed)
        return (choice_t){ state->dialect, state->evidence, false };

    detection->frames_weighed++;
    return decide(detection, turn, state, poll_rivals(detection, senders, turn, state));
}
