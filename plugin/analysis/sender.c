/* Decides who sent a frame: by the direction flag, else by the wire's past, else by the frame itself.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/sender.h"

#include "analysis/store.h"

enum {
    OVERWHELMING = 16 /* times as many frames from one side as from the other */
};

/* The side that sent all of a wire's frames, or all but a few. */
static sender_t
main_sender(const wire_t *wire, uint64_t ratio)
{
    const uint32_t *heard = wire->history.heard;

    if (heard[SENDER_MCU] > ratio * heard[SENDER_MODULE])
        return SENDER_MCU;
    return heard[SENDER_MODULE] > ratio * heard[SENDER_MCU] ? SENDER_MODULE : SENDER_UNKNOWN;
}

sender_t
wire_sender(const wire_t *wire)
{
    return wire->flag ? wire->flag : main_sender(wire, UINT32_MAX);
}

/* On a link of two wires, what the other one carries. */
static sender_t
partner_sender(const wire_t *wire)
{
    const GPtrArray *wires = wire->link->wires;

    return wires->len == 2 ? wire_sender(wires->pdata[wires->pdata[0] == wire]) : SENDER_UNKNOWN;
}

static sender_t
version_hint(const senders_t *senders, const frame_context_t *context, const dialect_t *dialect)
{
    if (!dialect->version_hints_sender)
        return SENDER_UNKNOWN;
    if (context->frame.version != 0)
        return SENDER_MCU;
    return senders->mcu_sends_version_zero ? SENDER_UNKNOWN : SENDER_MODULE;
}

/* For a frame that either side could have sent, on a wire that carries both or has no past. */
static sender_t
guess(const senders_t *senders, const frame_context_t *context, const dialect_t *dialect, const message_t *message)
{
    const uint32_t *heard = context->wire->history.heard;
    bool carries_both = heard[SENDER_MCU] && heard[SENDER_MODULE];
    sender_t hint = version_hint(senders, context, dialect);
    const message_t *last = senders->last_message;

    if (!carries_both && partner_sender(context->wire))
        return sender_opposite(partner_sender(context->wire));
    if (hint || !carries_both)
        return hint;
    if (main_sender(context->wire, OVERWHELMING))
        return main_sender(context->wire, OVERWHELMING);
    if (message && last && last->command == message->command && !last->is_reply)
        return sender_opposite(senders->last_sender);
    return message ? message->command->initiator : SENDER_UNKNOWN;
}

/* A layout that is not known fits any bytes, which says nothing for it. */
static bool
is_convincing(const frame_context_t *context, const candidate_t *candidate)
{
    if (!candidate->decoded.fits || candidate->decoded.is_doubtful)
        return false;

    const layout_t *layout = candidate->message->layout;
    return layout->decode != payload_undecoded || layout->fields ||
           context->frame.length == candidate->message->sub.length;
}

/* A fit counts for most, then a longer sub-command, then how well the layout explains the bytes. */
static int
quality(const frame_context_t *context, const candidate_t *candidate)
{
    if (!candidate->message)
        return 0;
    return 1 + 8 * candidate->decoded.fits + 2 * candidate->message->sub.length + is_convincing(context, candidate);
}

static void
read_by_framing(const senders_t *senders, const frame_context_t *context, const dialect_t *dialect,
                const link_state_t *state, candidate_t *candidate)
{
    candidate_try(context, dialect, state, SENDER_MODULE, candidate);
    int as_module = quality(context, candidate);
    candidate_try(context, dialect, state, SENDER_MCU, candidate);
    int as_mcu = quality(context, candidate);

    sender_t sender = as_mcu > as_module ? SENDER_MCU : SENDER_MODULE;
    if (as_mcu == as_module)
        sender = guess(senders, context, dialect, candidate->message);
    if (sender != SENDER_MCU)
        candidate_try(context, dialect, state, sender, candidate);
    candidate->is_guess = as_mcu == as_module || !candidate->decoded.fits;
}

/* Whether a frame that fits only the other side is that side's, and not just malformed. */
static bool
may_be_other_side(const senders_t *senders, const frame_context_t *context, const dialect_t *dialect, sender_t expected)
{
    const wire_t *wire = context->wire;

    if (expected == SENDER_MCU && version_hint(senders, context, dialect) == SENDER_MCU)
        return false;
    if (wire->flag)
        return wire->history.contradictions >= 0;
    return partner_sender(wire) != sender_opposite(expected);
}

/* Either side may send some replies. One that follows its own request shows that a lone port hears both. */
static bool
answers_own_wire(const senders_t *senders, const frame_context_t *context, const message_t *message)
{
    const message_t *last = senders->last_message;

    return message->is_reply && message->sender == SENDER_UNKNOWN && last && last->command == message->command &&
           !last->is_reply && !context->wire->flag && context->wire->link->wires->len == 1;
}

void
sender_read(const senders_t *senders, const frame_context_t *context, const dialect_t *dialect,
            const link_state_t *state, candidate_t *candidate)
{
    const wire_t *wire = context->wire;
    sender_t expected = wire->history.contradictions > 0 ? sender_opposite(wire->flag) : wire_sender(wire);

    if (expected == SENDER_UNKNOWN) {
        read_by_framing(senders, context, dialect, state, candidate);
        return;
    }

    candidate_try(context, dialect, state, expected, candidate);
    bool is_settled = wire->flag ? candidate->decoded.fits : is_convincing(context, candidate);
    bool is_answer = candidate->decoded.fits && answers_own_wire(senders, context, candidate->message);
    if (!is_answer && (is_settled || !may_be_other_side(senders, context, dialect, expected)))
        return;

    int to_beat = is_answer ? 0 : quality(context, candidate);
    candidate_try(context, dialect, state, sender_opposite(expected), candidate);
    if (!candidate->decoded.fits || quality(context, candidate) <= to_beat)
        candidate_try(context, dialect, state, expected, candidate);
}

static void
check_flag(frame_context_t *context)
{
    wire_t *wire = context->wire;
    sender_t sender = context->candidate.sender;

    if (sender == wire->flag) {
        wire->history.contradictions -= wire->history.contradictions > -OVERWHELMING;
        return;
    }
    wire->history.contradictions += wire->history.contradictions < OVERWHELMING;
    record_add_finding(context->record, FAULT_SWAPPED_WIRES,
                       "The capture gives this wire to the %s, but the %s sent this: the wires are swapped",
                       sender_noun(wire->flag), sender_noun(sender));
}

void
sender_commit(senders_t *senders, frame_context_t *context, const dialect_t *dialect)
{
    const candidate_t *candidate = &context->candidate;

    context->record->message = candidate->message;
    context->record->sender = context->wire->flag ? context->wire->flag : candidate->sender;
    senders->last_message = candidate->message;
    senders->last_sender = candidate->sender;
    if (!candidate->decoded.fits || candidate->is_guess)
        return;

    context->wire->history.heard[candidate->sender]++;
    if (context->wire->flag)
        check_flag(context);
    /* Even MCUs that send 03 answer the weather with 00, so only a report or the handshake counts. */
    if (dialect->version_hints_sender && candidate->sender == SENDER_MCU && candidate->message->command->role)
        senders->mcu_sends_version_zero = context->frame.version == 0;
}

void
sender_commit_damaged(frame_context_t *context, const dialect_t *dialect)
{
    sender_t sender = wire_sender(context->wire);

    if (sender == SENDER_UNKNOWN) {
        bool by_mcu = candidate_guess(context, dialect, SENDER_MCU);
        bool by_module = candidate_guess(context, dialect, SENDER_MODULE);

        if (by_mcu != by_module)
            sender = by_mcu ? SENDER_MCU : SENDER_MODULE;
        else
            sender = version_hint(&(senders_t){ 0 }, context, dialect);
    }
    context->candidate.sender = sender;
    context->record->sender = sender;
    context->record->message = candidate_guess(context, dialect, sender);
}
