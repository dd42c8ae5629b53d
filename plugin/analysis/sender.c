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
version_hint(const senders_t *senders, const turn_t *turn, const dialect_t *dialect)
{
    if (!dialect->version_hints_sender)
        return SENDER_UNKNOWN;
    if (turn->frame.version != 0)
        return SENDER_MCU;
    return senders->mcu_sends_version_zero ? SENDER_UNKNOWN : SENDER_MODULE;
}

/* For a frame that either side could have sent, on a wire that carries both or has no past. */
static sender_t
guess(const senders_t *senders, const turn_t *turn, const dialect_t *dialect, const message_t *message)
{
    const uint32_t *heard = turn->wire->history.heard;
    bool carries_both = heard[SENDER_MCU] && heard[SENDER_MODULE];
    sender_t hint = version_hint(senders, turn, dialect);
    const message_t *last = senders->last_message;

    if (!carries_both && partner_sender(turn->wire))
        return sender_opposite(partner_sender(turn->wire));
    if (hint || !carries_both)
        return hint;
    if (main_sender(turn->wire, OVERWHELMING))
        return main_sender(turn->wire, OVERWHELMING);
    if (message && last && last->command == message->command && !last->is_reply)
        return sender_opposite(senders->last_speaker);
    return message ? message->command->initiator : SENDER_UNKNOWN;
}

/* A layout that is not known fits any bytes, which says nothing for it. */
static bool
is_convincing(const turn_t *turn, const reading_t *reading)
{
    if (!reading->facts.fits || reading->facts.is_doubtful)
        return false;

    const layout_t *layout = reading->message->layout;
    return layout->decode != payload_undecoded || layout->fields || turn->frame.length == reading->message->sub.length;
}

/* A fit counts for most, then a longer sub-command, then how well the layout explains the bytes. */
static int
quality(const turn_t *turn, const reading_t *reading)
{
    if (!reading->message)
        return 0;
    return 1 + 8 * reading->facts.fits + 2 * reading->message->sub.length + is_convincing(turn, reading);
}

static void
read_by_shape(const senders_t *senders, const turn_t *turn, const dialect_t *dialect, const link_state_t *state,
              reading_t *reading)
{
    reading_try(turn, dialect, state, SENDER_MODULE, reading);
    int as_module = quality(turn, reading);
    reading_try(turn, dialect, state, SENDER_MCU, reading);
    int as_mcu = quality(turn, reading);

    sender_t speaker = as_mcu > as_module ? SENDER_MCU : SENDER_MODULE;
    if (as_mcu == as_module)
        speaker = guess(senders, turn, dialect, reading->message);
    if (speaker != SENDER_MCU)
        reading_try(turn, dialect, state, speaker, reading);
    reading->is_guess = as_mcu == as_module || !reading->facts.fits;
}

/* Whether a frame that fits only the other side is that side's, and not just malformed. */
static bool
may_be_other_side(const senders_t *senders, const turn_t *turn, const dialect_t *dialect, sender_t expected)
{
    const wire_t *wire = turn->wire;

    if (expected == SENDER_MCU && version_hint(senders, turn, dialect) == SENDER_MCU)
        return false;
    if (wire->flag)
        return wire->history.contradictions >= 0;
    return partner_sender(wire) != sender_opposite(expected);
}

/* Either side may send some replies. One that follows its own request shows that a lone port hears both. */
static bool
answers_own_wire(const senders_t *senders, const turn_t *turn, const message_t *message)
{
    const message_t *last = senders->last_message;

    return message->is_reply && message->sender == SENDER_UNKNOWN && last && last->command == message->command &&
           !last->is_reply && !turn->wire->flag && turn->wire->link->wires->len == 1;
}

void
sender_read(const senders_t *senders, const turn_t *turn, const dialect_t *dialect, const link_state_t *state,
            reading_t *reading)
{
    const wire_t *wire = turn->wire;
    sender_t expected = wire->history.contradictions > 0 ? sender_opposite(wire->flag) : wire_sender(wire);

    if (expected == SENDER_UNKNOWN) {
        read_by_shape(senders, turn, dialect, state, reading);
        return;
    }

    reading_try(turn, dialect, state, expected, reading);
    bool is_settled = wire->flag ? reading->facts.fits : is_convincing(turn, reading);
    bool is_answer = reading->facts.fits && answers_own_wire(senders, turn, reading->message);
    if (!is_answer && (is_settled || !may_be_other_side(senders, turn, dialect, expected)))
        return;

    int to_beat = is_answer ? 0 : quality(turn, reading);
    reading_try(turn, dialect, state, sender_opposite(expected), reading);
    if (!reading->facts.fits || quality(turn, reading) <= to_beat)
        reading_try(turn, dialect, state, expected, reading);
}

static void
check_flag(turn_t *turn)
{
    wire_t *wire = turn->wire;
    sender_t speaker = turn->reading.speaker;

    if (speaker == wire->flag) {
        wire->history.contradictions -= wire->history.contradictions > -OVERWHELMING;
        return;
    }
    wire->history.contradictions += wire->history.contradictions < OVERWHELMING;
    record_add_finding(turn->record, FAULT_SWAPPED_WIRES,
                       "The capture gives this wire to the %s, but the %s sent this: the wires are swapped",
                       sender_noun(wire->flag), sender_noun(speaker));
}

void
sender_commit(senders_t *senders, turn_t *turn, const dialect_t *dialect)
{
    const reading_t *reading = &turn->reading;

    turn->record->message = reading->message;
    turn->record->sender = turn->wire->flag ? turn->wire->flag : reading->speaker;
    senders->last_message = reading->message;
    senders->last_speaker = reading->speaker;
    if (!reading->facts.fits || reading->is_guess)
        return;

    turn->wire->history.heard[reading->speaker]++;
    if (turn->wire->flag)
        check_flag(turn);
    /* Even MCUs that send 03 answer the weather with 00, so only a report or the handshake counts. */
    if (dialect->version_hints_sender && reading->speaker == SENDER_MCU && reading->message->command->role)
        senders->mcu_sends_version_zero = turn->frame.version == 0;
}

void
sender_commit_damaged(turn_t *turn, const dialect_t *dialect)
{
    sender_t speaker = wire_sender(turn->wire);

    if (speaker == SENDER_UNKNOWN) {
        bool by_mcu = reading_guess(turn, dialect, SENDER_MCU);
        bool by_module = reading_guess(turn, dialect, SENDER_MODULE);

        if (by_mcu != by_module)
            speaker = by_mcu ? SENDER_MCU : SENDER_MODULE;
        else
            speaker = version_hint(&(senders_t){ 0 }, turn, dialect);
    }
    turn->reading.speaker = speaker;
    turn->record->sender = speaker;
    turn->record->message = reading_guess(turn, dialect, speaker);
}
