/* Chooses a session's dialect from what each dialect makes of its frames.
 *
 * The rule: every dialect reads the frame, and each that cannot is charged a misfit. If the frame holds a rival's
 * evidence, the link moves to that rival, provided that it has fewer misfits than the present dialect, or none at
 * all and stronger evidence. The MCU's frames count before the module's. A link that is settled moves only for a
 * lead of two misfits, and a command that its dialect lacks is no misfit; but a look-alike that nothing has ruled out
 * needs just one whole exchange. A product info that names a dialect moves the link at once, and holds until the next.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/identify/detection.h"

#include "analysis/options.h"

enum {
    SAMPLES_PER_COMMAND = 4, /* more frames of one command say nothing new, and would only cost time */
    FRAMES_TO_SETTLE = 4,    /* with datapoints, beside the product info */
    LEAD_TO_UNSETTLE = 2,    /* such as a request and its reply */
};

/* What one dialect makes of the frame. */
typedef struct {
    const dialect_t *dialect; /* NULL if it takes no part */
    candidate_t candidate;
    bool is_readable;
    bool is_accepted; /* readable, and not odd */
    evidence_t evidence;
} trial_t;

static bool
can_have(const dialect_t *dialect, const frame_context_t *context)
{
    return dialect && dialect->framing == context->frame.framing && dialect_is_enabled(dialect);
}

static bool
is_only_dialect(const dialect_t *dialect)
{
    unsigned count = 0;

    for (unsigned i = 0; i < DIALECT_COUNT; i++)
        count += dialects[i]->framing == dialect->framing;
    return count == 1;
}

choice_t
detection_imposed(const frame_context_t *context, const link_state_t *state)
{
    choice_t choice = { .evidence.kind = EVIDENCE_FIXED };

    if (can_have(analysis_options.dialect, context)) {
        choice.dialect = analysis_options.dialect;
        choice.evidence.reason = "the preference mculink.dialect says so";
    } else if (can_have(context->wire->hint, context)) {
        choice.dialect = context->wire->hint;
        choice.evidence.reason = "the capture says so";
    } else if (state->evidence.kind == EVIDENCE_NONE && is_only_dialect(state->dialect)) {
        choice.dialect = state->dialect;
        choice.evidence.reason = "no other dialect has this header";
    }
    return choice.dialect == state->dialect && state->evidence.kind == EVIDENCE_FIXED ? (choice_t){ 0 } : choice;
}

/* One trial */

static bool
allows_version(const dialect_t *dialect, const frame_context_t *context)
{
    return !dialect->syntax->version_zero_only || context->frame.version == 0;
}

static evidence_t
command_evidence(const frame_context_t *context, const message_t *message)
{
    const char *code =
        message_code_text(context->pool, context->frame.command, message ? message->sub : (selector_t){ 0 });
    const char *reason = message ? wmem_strdup_printf(context->pool, "it has command %s, %s", code, message->name)
                                 : wmem_strdup_printf(context->pool, "it has command %s", code);

    return (evidence_t){ .kind = EVIDENCE_COMMAND, .reason = reason };
}

static evidence_t
find_evidence(const trial_t *trial, const frame_context_t *context)
{
    const dialect_t *dialect = trial->dialect;
    const message_t *message = trial->candidate.message;
    evidence_t evidence = trial->is_accepted ? trial->candidate.decoded.evidence : (evidence_t){ 0 };
    bool has_signature = trial->is_accepted && message->signature;
    bool owns_code =
        dialect->owns_code && dialect->owns_code(context->frame.command) && allows_version(dialect, context);

    if (evidence.kind < EVIDENCE_COMMAND && (has_signature || owns_code))
        evidence = command_evidence(context, message);
    if (trial->is_accepted && dialect == dialect_default(dialect->framing)) {
        if (!evidence.kind && context->frame.version != 0)
            evidence = (evidence_t){ .kind = EVIDENCE_FAMILY, .reason = "the MCU sends a version other than 00" };
        /* All that the default dialect has, a relative has too: 1c must not keep a link from Quectel or Cat.1. */
        evidence.kind = MIN(evidence.kind, EVIDENCE_FAMILY);
    }
    evidence.frame = evidence.kind ? context->record->number : 0;
    return evidence;
}

static trial_t
trial_of(const dialect_t *dialect, const frame_context_t *context, const candidate_t *candidate)
{
    trial_t trial = { .dialect = dialect, .candidate = *candidate };

    trial.is_readable = candidate->decoded.fits && allows_version(dialect, context);
    trial.is_accepted = trial.is_readable && !candidate->decoded.is_doubtful;
    return trial;
}

/* A rival reads a copy of the state, and has no use for what another dialect remembers. */
static trial_t
try_rival(const dialect_t *rival, const trial_t *own, const senders_t *senders, const frame_context_t *context,
          const link_state_t *state)
{
    link_state_t borrowed = *state;

    if (!dialects_are_related(rival, state->dialect))
        borrowed.dialect_state = NULL;

    candidate_t candidate = sender_identify(senders, context, rival, &borrowed);
    trial_t trial = trial_of(rival, context, &candidate);

    /* The rival may read the frame only as the other side's: an empty 02 is the module's query in Wi-Fi, but the
     * MCU's acknowledgement in low-power. A direction flag rules that out. A sender that we inferred only makes it
     * odd, since that inference depends on the dialect that we are now doubting. */
    if (own->is_accepted && wire_sender(context->wire) == own->candidate.sender &&
        candidate.sender != own->candidate.sender) {
        trial.is_accepted = false;
        trial.is_readable &= !context->wire->flag;
    }
    trial.evidence = find_evidence(&trial, context);
    return trial;
}

/* All trials of one frame */

typedef struct {
    trial_t trials[DIALECT_COUNT];
    unsigned own, best;    /* places: of the present dialect, and of the one with the strongest evidence */
    const trial_t *reader; /* one that accepts the frame, the present dialect if it does; or NULL */
} comparison_t;

static void
compare(comparison_t *comparison, const senders_t *senders, const frame_context_t *context, const link_state_t *state)
{
    trial_t *trials = comparison->trials;
    unsigned own = 0;

    while (dialects[own] != state->dialect)
        own++;
    trials[own] = trial_of(state->dialect, context, &context->candidate);
    trials[own].evidence = find_evidence(&trials[own], context);
    comparison->own = comparison->best = own;
    comparison->reader = trials[own].is_accepted ? &trials[own] : NULL;
    for (unsigned i = 0; i < DIALECT_COUNT; i++) {
        if (i == own)
            continue;
        trials[i] = can_have(dialects[i], context) ? try_rival(dialects[i], &trials[own], senders, context, state)
                                                   : (trial_t){ 0 };
        if (trials[i].evidence.kind > trials[comparison->best].evidence.kind)
            comparison->best = i;
        if (!comparison->reader && (trials[i].is_accepted || trials[i].evidence.kind))
            comparison->reader = &trials[i];
    }
}

/* Replacement firmware greets every MCU with the standard 00, 01, 02, 03 and 08, also a battery MCU that speaks
 * low-power. The MCU's dialect is the link's, so these requests never move a link that has evidence. */
static bool
is_greeting(const trial_t *trial)
{
    const message_t *message = trial->candidate.message;

    if (!trial->is_accepted || message->is_reply || trial->dialect != dialect_default(trial->dialect->framing))
        return false;
    return message->command->role >= ROLE_HEARTBEAT && message->command->role <= ROLE_QUERY;
}

static void
charge_misfits(detection_t *detection, const comparison_t *comparison)
{
    const trial_t *own = &comparison->trials[comparison->own];
    bool greets = is_greeting(comparison->reader);
    misfit_t unreadable = comparison->reader->candidate.sender == SENDER_MODULE ? MISFIT_MODULE : MISFIT_MCU;

    for (unsigned i = 0; i < DIALECT_COUNT; i++) {
        const trial_t *trial = &comparison->trials[i];

        if (trial->is_accepted || trial->evidence.kind || (greets && i == comparison->own))
            continue;
        detection->misfits[i][trial->is_readable || greets ? MISFIT_ODD : unreadable]++;
        detection->lookalike_is_ruled_out |= own->is_accepted && dialects[i] == own->dialect->lookalike;
    }
}

/* The decision */

static unsigned
total(const unsigned misfits[MISFIT_KINDS])
{
    return misfits[MISFIT_MCU] + misfits[MISFIT_MODULE] + misfits[MISFIT_ODD];
}

static bool
has_fewer(const unsigned rival[MISFIT_KINDS], const unsigned own[MISFIT_KINDS])
{
    for (int kind = 0; kind < MISFIT_KINDS; kind++) {
        if (rival[kind] != own[kind])
            return rival[kind] < own[kind];
    }
    return false;
}

const dialect_t *
detection_alternative(const detection_t *detection, const frame_context_t *context, const link_state_t *state)
{
    const dialect_t *lookalike = state->dialect->lookalike;

    if (!lookalike || state->evidence.kind == EVIDENCE_FIXED || detection->lookalike_is_ruled_out)
        return NULL;
    /* ESPHome, Tasmota and OpenBeken run on Wi-Fi chips, so their logs are never of a cellular module. */
    if (context->wire->facts.marks & (MARK_BY_ESPHOME | MARK_BY_TASMOTA | MARK_BY_OPENBEKEN))
        return NULL;
    return state->alternative || dialect_is_enabled(lookalike) ? lookalike : NULL;
}

static bool
is_settled(const detection_t *detection, const link_state_t *state)
{
    if (state->evidence.kind >= EVIDENCE_COMMAND)
        return true;
    return state->product_id && detection->datapoint_frames >= FRAMES_TO_SETTLE;
}

/* A reply ends an exchange, and so does a notice that gets none, such as Cat.1's 72/93. */
static bool
ends_exchange(const trial_t *trial)
{
    const message_t *message = trial->candidate.message;

    return trial->is_accepted && (message->is_reply || !message->command->reply.exists);
}

/* However long a link has run, that says nothing against a dialect in which it would have run the same. A child only
 * refines its base: Fairland's one sign, the channel in the OTA start, comes in a single frame. */
static bool
is_settled_against(const detection_t *detection, const link_state_t *state, const trial_t *rival)
{
    if (rival->dialect->base == state->dialect || (rival->dialect == state->alternative && ends_exchange(rival)))
        return false;
    return is_settled(detection, state);
}

static bool
rival_wins(const detection_t *detection, const comparison_t *comparison, unsigned place, const link_state_t *state)
{
    const trial_t *rival = &comparison->trials[place];
    const unsigned *own_misfits = detection->misfits[comparison->own];
    const unsigned *rival_misfits = detection->misfits[place];

    /* The product info can leave two dialects open, as Quectel's versions, until one fails on a frame. */
    if (state->evidence.kind == EVIDENCE_PRODUCT)
        return rival->evidence.kind == EVIDENCE_PRODUCT && !comparison->trials[comparison->own].is_accepted;
    if (rival->evidence.kind == EVIDENCE_PRODUCT)
        return true;
    if (is_greeting(comparison->reader))
        return false;
    if (is_settled_against(detection, state, rival) && total(own_misfits) < total(rival_misfits) + LEAD_TO_UNSETTLE)
        return false;
    return has_fewer(rival_misfits, own_misfits) ||
           (total(rival_misfits) == 0 && rival->evidence.kind > state->evidence.kind);
}

static bool
is_product_info(const frame_context_t *context)
{
    const message_t *message = context->candidate.message;

    return message && message->command->role == ROLE_PRODUCT && context->frame.length > 0;
}

static bool
names_another_product(const candidate_t *candidate, const link_state_t *state)
{
    const decode_result_t *decoded = &candidate->decoded;

    return state->product_id && decoded->state_changed && g_strcmp0(decoded->state.product_id, state->product_id) != 0;
}

static bool
has_sound_product(const trial_t *trial)
{
    return trial->candidate.decoded.state.product_id && !trial->candidate.decoded.findings;
}

/* A log can hold one device after another. A product info ends what an earlier one said, provided that it is sound
 * in the present dialect or in the best: to Quectel, every Wi-Fi id is a key that lacks its secret. */
static bool
starts_afresh(const trial_t *own, const trial_t *best, const frame_context_t *context, const link_state_t *state)
{
    const trial_t *reader = has_sound_product(own) ? own : best;

    if (!is_product_info(context) || !has_sound_product(reader))
        return false;
    return state->evidence.kind == EVIDENCE_PRODUCT || names_another_product(&reader->candidate, state);
}

/* At equal strength the product info is the better reason to give, the first time that it says so: its "m" tells
 * the reader more than the version byte of the heartbeat before it. */
static bool
is_better_reason(const frame_context_t *context, const evidence_t *offered, const evidence_t *held)
{
    if (offered->kind != held->kind)
        return offered->kind > held->kind;
    return is_product_info(context) && g_strcmp0(offered->reason, held->reason) != 0;
}

static choice_t
move_to(const trial_t *rival, const frame_context_t *context, const link_state_t *state)
{
    choice_t choice = { rival->dialect, rival->evidence, !names_another_product(&rival->candidate, state) };

    /* Frames that settled another dialect stay in it, as when a log has one Quectel report and then a Wi-Fi device's.
     * Only a product info overrules them, and not one that names another product. */
    if (state->evidence.kind >= EVIDENCE_COMMAND && rival->evidence.kind < EVIDENCE_PRODUCT) {
        choice.covers_past = false;
        if (!choice.evidence.kind)
            choice.evidence = (evidence_t){ EVIDENCE_FAMILY, context->record->number, "several frames fit no other" };
    }
    return choice;
}

static choice_t
decide(detection_t *detection, const comparison_t *comparison, const frame_context_t *context,
       const link_state_t *state)
{
    const trial_t *own = &comparison->trials[comparison->own];
    const trial_t *best = &comparison->trials[comparison->best];
    const dialect_t *fallback = dialect_default(context->frame.framing);

    if (starts_afresh(own, best, context, state) && (best != own || !own->evidence.kind)) {
        *detection = (detection_t){ 0 };
        return (choice_t){ .dialect = best->evidence.kind ? best->dialect : fallback, .evidence = best->evidence };
    }
    if (best != own && rival_wins(detection, comparison, comparison->best, state))
        return move_to(best, context, state);
    /* The default dialect needs no evidence. It is enough that it reads what the present one cannot, such as the
     * version-00 reports of an old Wi-Fi MCU whose product info passed for low-power's. */
    if (!own->is_accepted && !own->evidence.kind && comparison->reader->dialect == fallback &&
        rival_wins(detection, comparison, (unsigned)(comparison->reader - comparison->trials), state))
        return move_to(comparison->reader, context, state);
    if (is_better_reason(context, &own->evidence, &state->evidence))
        return (choice_t){ .dialect = own->dialect, .evidence = own->evidence };
    return (choice_t){ 0 };
}

/* Most frames are one more of a kind that the present dialect accepts, and no rival needs to read those. */
static bool
may_change_choice(detection_t *detection, const frame_context_t *context, const link_state_t *state)
{
    const decode_result_t *decoded = &context->candidate.decoded;
    uint8_t *compared = &detection->compared[context->frame.command];

    if (*compared < SAMPLES_PER_COMMAND) {
        ++*compared;
        return true;
    }
    if (!decoded->fits || decoded->is_doubtful || !allows_version(state->dialect, context))
        return true;
    /* A service's fifth frame can be the first to rule out the look-alike, as 34/01 does after four of 34/05. */
    if (state->alternative && context->candidate.message->sub.length > 0)
        return true;
    return decoded->evidence.kind > state->evidence.kind || is_product_info(context);
}

/* Firmware gains commands, and a code that is new to one dialect is often old in another: a Wi-Fi module's e0 does
 * not make it a BLE one. Only the look-alike may claim such a frame. */
static bool
is_gap_in_our_tables(const detection_t *detection, const comparison_t *comparison, const frame_context_t *context,
                     const link_state_t *state)
{
    bool is_named = state->product_id && state->evidence.kind >= EVIDENCE_FAMILY;

    if ((!is_named && !is_settled(detection, state)) || candidate_guess(context, state->dialect, SENDER_UNKNOWN))
        return false;
    return !state->alternative || comparison->trials[comparison->best].dialect != state->alternative;
}

choice_t
detection_add_frame(detection_t *detection, const senders_t *senders, const frame_context_t *context,
                    const link_state_t *state)
{
    comparison_t comparison;

    if (context->candidate.decoded.fits && context->candidate.decoded.datapoints)
        detection->datapoint_frames++;
    if (!may_change_choice(detection, context, state))
        return (choice_t){ 0 };
    compare(&comparison, senders, context, state);
    if (is_gap_in_our_tables(detection, &comparison, context, state))
        return (choice_t){ 0 };
    if (!comparison.reader && !comparison.trials[comparison.own].evidence.kind)
        return (choice_t){ 0 };
    if (!comparison.reader)
        comparison.reader = &comparison.trials[comparison.own];
    /* Where the module is known to be such firmware, its greeting says nothing of the MCU at all. */
    if (is_greeting(comparison.reader) && context_has_replacement_module(context))
        return (choice_t){ 0 };
    charge_misfits(detection, &comparison);
    /* Every misfit of the present dialect is counted, so for a while its rivals' must be counted as fully. */
    if (comparison.reader != &comparison.trials[comparison.own])
        memset(detection->compared, 0, sizeof detection->compared);
    return decide(detection, &comparison, context, state);
}
