/* Decides who sent a frame: by the direction flag, else by the wire's past, else by the frame itself.
 *
 * A wire is expected to carry one side. A frame is read as that side's, and only if it does not fit is it tried as
 * the other's: that shows a port which hears both wires, or flags that are swapped. Where no side is expected, the
 * frame is read both ways and the better fit wins. Many frames fit both sides, as the empty 04 and its empty reply
 * do; for those, a guess goes by the other wire, the version byte and the frame before.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/identify/sender.h"

enum {
    MAX_CONTRADICTIONS = 16 /* either way, so that wires which are swapped late in a capture still show */
};

/* On a link of two wires, what the other one carries. */
static sender_t
partner_sender(const wire_t *wire)
{
    const GPtrArray *wires = wire->link->wires;

    if (wires->len != 2)
        return SENDER_UNKNOWN;
    return wire_sender(wires->pdata[0] == wire ? wires->pdata[1] : wires->pdata[0]);
}

/* Modules send version 00 and most MCUs 03, but old MCUs send 00 too. */
static sender_t
version_hint(const senders_t *senders, const frame_context_t *context, const dialect_t *dialect)
{
    if (!dialect->syntax->version_hints_sender)
        return SENDER_UNKNOWN;
    if (context->frame.version != 0)
        return SENDER_MCU;
    return senders->mcu_sends_version_zero ? SENDER_UNKNOWN : SENDER_MODULE;
}

/* For a frame that either side could have sent. `message` may be NULL. */
static sender_t
guess(const senders_t *senders, const frame_context_t *context, const dialect_t *dialect, const message_t *message)
{
    sender_t hint = version_hint(senders, context, dialect);

    if (!wire_carries_both(context->wire)) {
        sender_t partner = partner_sender(context->wire);
        return partner ? sender_opposite(partner) : hint;
    }
    if (hint || !message)
        return hint;
    /* In a forum post with both sides' frames, the second of two equal frames answers the first. */
    if (message->command == senders->open_command)
        return sender_opposite(senders->last_sender);
    return message->command->initiator;
}

/* A layout that is not known fits any bytes, which says nothing for it: a Zigbee 27 that is full of datapoints is the
 * MCU's broadcast, though it would fit the reply too. */
static bool
is_convincing(const frame_context_t *context, const candidate_t *candidate)
{
    if (!candidate->decoded.fits || candidate->decoded.is_doubtful)
        return false;

    const layout_t *layout = candidate->message->layout;
    bool is_known = layout->decode != payload_undecoded || layout->fields;
    return is_known || context->frame.length == candidate->message->sub.length;
}

/* A fit counts for most, then a longer sub-command, then how well the layout explains the bytes. */
static int
quality(const frame_context_t *context, const candidate_t *candidate)
{
    if (!candidate->message)
        return 0;
    return 1 + 8 * candidate->decoded.fits + 2 * candidate->message->sub.length + is_convincing(context, candidate);
}

static candidate_t
identify_by_content(const senders_t *senders, const frame_context_t *context, const dialect_t *dialect,
                    const link_state_t *state)
{
    candidate_t as_module = candidate_decode(context, dialect, state, SENDER_MODULE);
    candidate_t as_mcu = candidate_decode(context, dialect, state, SENDER_MCU);
    int lead = quality(context, &as_mcu) - quality(context, &as_module);
    candidate_t chosen = lead > 0 ? as_mcu : as_module;

    if (lead == 0)
        chosen = candidate_decode(context, dialect, state, guess(senders, context, dialect, as_mcu.message));
    chosen.is_guess = lead == 0 || !chosen.decoded.fits;
    return chosen;
}

/* Whether a frame that fits only the other side may be that side's, and not just malformed. */
static bool
may_be_other_side(const senders_t *senders, const frame_context_t *context, const dialect_t *dialect, sender_t expected)
{
    const wire_t *wire = context->wire;

    /* 55 AA 03 00 00 00 is a heartbeat reply that lacks its byte, and no module's heartbeat. */
    if (expected == SENDER_MCU && version_hint(senders, context, dialect) == SENDER_MCU)
        return false;
    /* Once frames have agreed with the flag, a module's heartbeat with a stray byte is no MCU's reply. */
    if (wire->flag)
        return wire->history.contradictions >= 0;
    return partner_sender(wire) != sender_opposite(expected);
}

/* Either side may send some replies, as to Gizwits' big data. One that follows its own request shows that a lone
 * port hears both. */
static bool
answers_own_wire(const senders_t *senders, const frame_context_t *context, const candidate_t *candidate)
{
    const message_t *message = candidate->message;

    if (!candidate->decoded.fits || context->wire->flag || context->wire->link->wires->len > 1)
        return false;
    return message->is_reply && message->sender == SENDER_UNKNOWN && message->command == senders->open_command;
}

candidate_t
sender_identify(const senders_t *senders, const frame_context_t *context, const dialect_t *dialect,
                const link_state_t *state)
{
    const wire_t *wire = context->wire;
    sender_t expected = wire->history.contradictions > 0 ? sender_opposite(wire->flag) : wire_sender(wire);

    if (expected == SENDER_UNKNOWN)
        return identify_by_content(senders, context, dialect, state);

    candidate_t usual = candidate_decode(context, dialect, state, expected);
    bool is_answer = answers_own_wire(senders, context, &usual);
    bool is_good_enough = wire->flag ? usual.decoded.fits : is_convincing(context, &usual);
    if (!is_answer && (is_good_enough || !may_be_other_side(senders, context, dialect, expected)))
        return usual;

    candidate_t other = candidate_decode(context, dialect, state, sender_opposite(expected));
    bool is_better = is_answer || quality(context, &other) > quality(context, &usual);
    return other.decoded.fits && is_better ? other : usual;
}

/* Only the header can be trusted, so the code decides if one side alone has it, and else the version.
 * A damaged 07 with version 00 is an old MCU's report. */
candidate_t
sender_identify_damaged(const frame_context_t *context, const dialect_t *dialect)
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
    return (candidate_t){ .message = candidate_guess(context, dialect, sender), .sender = sender };
}

static void
check_flag(const frame_context_t *context)
{
    wire_t *wire = context->wire;
    sender_t sender = context->candidate.sender;
    int32_t contradictions = wire->history.contradictions + (sender == wire->flag ? -1 : 1);

    wire->history.contradictions = CLAMP(contradictions, -MAX_CONTRADICTIONS, MAX_CONTRADICTIONS);
    if (sender != wire->flag)
        context_add_finding(context, FAULT_SWAPPED_WIRES,
                            "The capture gives this wire to the %s, but the %s sent this: the wires are swapped",
                            sender_noun(wire->flag), sender_noun(sender));
}

void
sender_commit(senders_t *senders, const frame_context_t *context)
{
    const candidate_t *candidate = &context->candidate;
    const message_t *message = candidate->message;

    context->record->message = message;
    context->record->sender = context->wire->flag ? context->wire->flag : candidate->sender;
    if (context->record->kind != RECORD_FRAME)
        return;
    senders->open_command = message && !message->is_reply ? message->command : NULL;
    senders->last_sender = candidate->sender;
    if (!message || !candidate->decoded.fits || candidate->is_guess)
        return;
    context->wire->history.heard[candidate->sender]++;
    if (context->wire->flag)
        check_flag(context);
    /* Even MCUs that send 03 answer the weather with 00, so only a report or the handshake counts. */
    if (candidate->sender == SENDER_MCU && message->command->role)
        senders->mcu_sends_version_zero = context->frame.version == 0;
}

void
senders_reset(senders_t *senders, const link_t *link)
{
    *senders = (senders_t){ 0 };
    for (unsigned i = 0; i < link->wires->len; i++)
        ((wire_t *)link->wires->pdata[i])->history = (wire_history_t){ 0 };
}
