/* Links requests to their replies, and finds replies that are missing, late or asked for again.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/pairing.h"

#include "analysis/analysis.h"
#include "analysis/store.h"
#include "model/text.h"

enum {
    BOOT_HEARTBEATS = 10 /* that an MCU may miss before it has ever answered one */
};

/* A packet's time is that of its last byte, so a long reply is excused its own length at 9600 baud. */
static const int64_t ns_per_byte = 1042000;

static int64_t
allowed_ns(const dialect_t *dialect, const command_t *command)
{
    if (command->reply_ms)
        return command->reply_ms * NS_PER_MS;
    if (dialect->limits->reply_ms)
        return dialect->limits->reply_ms * NS_PER_MS;
    return (command->waits_for_cloud ? analysis_options.cloud_reply_ms : analysis_options.reply_ms) * NS_PER_MS;
}

void
pairing_forget(pairing_t *pairing)
{
    pairing->count = 0;
}

static void
close_request(pairing_t *pairing, unsigned index)
{
    pairing->count--;
    memmove(&pairing->open[index], &pairing->open[index + 1], (pairing->count - index) * sizeof pairing->open[0]);
}

static frame_record_t **
sequence_slot(pairing_t *pairing, sender_t speaker, uint16_t sequence)
{
    if (!pairing->by_sequence)
        pairing->by_sequence = wmem_alloc0_array(wmem_file_scope(), frame_record_t *, (size_t)SENDER_COUNT * 256);
    return &pairing->by_sequence[speaker * 256 + sequence % 256];
}

static bool
is_from_other_side(const open_request_t *request, const turn_t *turn)
{
    return request->speaker != turn->reading.speaker || request->speaker == SENDER_UNKNOWN;
}

/* Rows that share a reply code, or are layouts of one command, answer each other. */
static bool
answers(const turn_t *turn, const open_request_t *request)
{
    const command_t *asked = request->record->message->command;
    const message_t *message = turn->record->message;
    selector_t sub = asked->reply_sub.given ? asked->reply_sub : asked->sub;

    if (!is_from_other_side(request, turn))
        return false;
    if (!asked->reply.exists)
        return turn_is(turn, ROLE_REPORT, false);
    if (!message->is_reply || message->code != (asked->reply_code ? asked->reply_code : asked->code))
        return false;
    if (turn->dialect->pairs_by_sequence)
        return request->sequence == turn->frame.sequence;
    return sub.length == message->sub.length && memcmp(sub.bytes, message->sub.bytes, sub.length) == 0;
}

static void
link_reply(const turn_t *turn, open_request_t *request)
{
    frame_record_t *asked = request->record;
    bool is_first = !asked->response;

    turn->record->request = asked;
    if (!is_first)
        return;
    asked->response = turn->record;
    record_drop_finding(asked, FAULT_NO_RESPONSE);
    record_drop_finding(asked, FAULT_GAVE_UP);

    int64_t waited = turn_elapsed(turn, asked->time_ns) - turn->record->length * ns_per_byte;
    if (turn->can_judge && !request->is_optional && waited > request->allowed_ns)
        record_add_finding(turn->record, FAULT_LATE_RESPONSE, "The reply to %s took %s, and was due within %s",
                           asked->message->name, text_from_duration(turn->pool, turn->record->time_ns - asked->time_ns),
                           text_from_duration(turn->pool, request->allowed_ns));
    request->is_optional = true;
}

static bool
is_in_flight(const open_request_t *request)
{
    return !request->was_resent && !request->is_overdue && !request->is_optional &&
           request->record->message->command->reply.exists;
}

/* Requests in flight are answered in order. But a transfer waits for each reply, and without times nothing shows
 * that a request has lapsed: there the newest is safer, since one lost reply would shift all later pairs. */
static open_request_t *
find_request(pairing_t *pairing, const turn_t *turn)
{
    open_request_t *found = NULL;

    for (unsigned i = pairing->count; i-- > 0;) {
        open_request_t *request = &pairing->open[i];

        if (answers(turn, request) &&
            (!found || (turn->record->is_timed && is_in_flight(request) && !request->is_transfer &&
                        turn_elapsed(turn, request->record->time_ns) <= request->allowed_ns)))
            found = request;
    }
    return found;
}

static void
take_reply(pairing_t *pairing, const turn_t *turn)
{
    open_request_t *request = find_request(pairing, turn);

    if (!request)
        return;
    link_reply(turn, request);
    pairing->heartbeat_was_answered |= turn_is(turn, ROLE_HEARTBEAT, true);

    /* Earlier copies need no reply of their own. */
    unsigned linked = (unsigned)(request - pairing->open);
    for (unsigned i = linked + 1; i-- > 0;) {
        const open_request_t *other = &pairing->open[i];

        if (i == linked ? !other->record->message->command->reply_repeats
                        : answers(turn, other) && !is_in_flight(other))
            close_request(pairing, i);
    }
}

static bool
is_named(const turn_t *turn, const open_request_t *request)
{
    const message_t *asked = request->record->message;
    const facts_t *facts = &turn->reading.facts;

    return is_from_other_side(request, turn) && asked->code == facts->rejected_command &&
           (asked->sub.length == 0 || asked->sub.bytes[0] == facts->rejected_subcommand);
}

/* The latest frame under this key that the other side sent, or may have sent. */
static frame_record_t *
latest_from_other_side(pairing_t *pairing, const turn_t *turn, uint16_t key)
{
    frame_record_t *known = *sequence_slot(pairing, sender_opposite(turn->reading.speaker), key);
    frame_record_t *unknown = *sequence_slot(pairing, SENDER_UNKNOWN, key);

    return unknown && (!known || unknown->number > known->number) ? unknown : known;
}

static void
take_rejection(pairing_t *pairing, const turn_t *turn)
{
    bool by_sequence = turn->dialect->pairs_by_sequence;
    uint16_t key = by_sequence ? turn->frame.sequence : turn->reading.facts.rejected_command;
    frame_record_t *rejected = latest_from_other_side(pairing, turn, key);

    for (unsigned i = pairing->count; i-- > 0;) {
        if (by_sequence ? pairing->open[i].record == rejected : is_named(turn, &pairing->open[i])) {
            rejected = pairing->open[i].record;
            close_request(pairing, i);
            break;
        }
    }
    if (!rejected) {
        record_add_finding(turn->record, FAULT_REJECTED, "It rejects a frame that the capture lacks");
        return;
    }
    turn->record->request = rejected;
    rejected->response = rejected->response ? rejected->response : turn->record;
    record_drop_finding(rejected, FAULT_NO_RESPONSE);
    record_add_finding(turn->record, FAULT_REJECTED, "The %s rejects frame %u", sender_noun(turn->reading.speaker),
                       rejected->number);
}

/* A single pass has shown the request already, so the frame that reveals the fault carries it too. */
static void
blame(const turn_t *turn, frame_record_t *request, fault_t fault, const char *text)
{
    record_add_finding(request, fault, "%s", text);
    record_add_finding(turn->record, fault, "Frame %u: %s", request->number, text)->about_earlier = true;
}

static void
expire(const turn_t *turn, open_request_t *request)
{
    const limits_t *limits = turn->dialect->limits;
    const char *name = request->record->message->name;

    request->is_overdue = true;
    if (request->is_optional || !turn->can_judge)
        return;
    blame(turn, request->record, FAULT_NO_RESPONSE,
          wmem_strdup_printf(turn->pool, "No reply to %s within %s", name,
                             text_from_duration(turn->pool, request->allowed_ns)));
    if (limits->max_sends && request->sends == limits->max_sends && !request->was_resent)
        blame(turn, request->record, FAULT_GAVE_UP,
              wmem_strdup_printf(turn->pool, "The %s gives up on %s after %u sends", sender_noun(request->speaker),
                                 name, request->sends));
}

void
pairing_check_time(pairing_t *pairing, const turn_t *turn)
{
    for (unsigned i = 0; turn->record->is_timed && i < pairing->count; i++) {
        open_request_t *request = &pairing->open[i];

        if (!request->is_overdue && turn_elapsed(turn, request->record->time_ns) > request->allowed_ns)
            expire(turn, request);
    }
}

/* A module repeats its heartbeat by design, and after a long time an equal request is a new one. */
static bool
is_retransmission(const turn_t *turn, const open_request_t *earlier)
{
    const limits_t *limits = turn->dialect->limits;

    if (earlier->is_optional || (turn_is(turn, ROLE_HEARTBEAT, false) && !limits->max_sends))
        return false;
    if (limits->max_sends && earlier->sends >= limits->max_sends)
        return false;
    return turn_elapsed(turn, earlier->record->time_ns) < 10 * earlier->allowed_ns;
}

static void
compare_with_earlier(const turn_t *turn, open_request_t *request, open_request_t *earlier)
{
    const message_t *message = turn->record->message;

    if (message->command->waits_for_cloud && !message->command->may_overlap && !earlier->is_overdue && turn->can_judge)
        record_add_finding(turn->record, FAULT_OVERLAPPING_REQUEST, "The report in frame %u has no result yet",
                           earlier->record->number);
    if (earlier->record->digest != turn->record->digest)
        return;

    earlier->was_resent = true;
    if (!is_retransmission(turn, earlier))
        return;
    request->sends = earlier->sends + (earlier->sends < UINT8_MAX);
    if (turn->can_judge)
        record_add_finding(turn->record, FAULT_RETRANSMISSION, "%s is sent again, as frame %u got no reply",
                           message->name, earlier->record->number);
}

/* A module repeats its heartbeat quickly until the MCU is up, and a slow boot is no fault. */
static bool
is_boot_probe(pairing_t *pairing, const turn_t *turn, const open_request_t *earlier)
{
    return turn_is(turn, ROLE_HEARTBEAT, false) && !turn->dialect->limits->max_sends && !earlier->is_overdue &&
           !pairing->heartbeat_was_answered && pairing->boot_probes++ < BOOT_HEARTBEATS;
}

static void
open_request(pairing_t *pairing, const turn_t *turn)
{
    const command_t *command = turn->record->message->command;
    open_request_t request = { .record = turn->record,
                               .allowed_ns = allowed_ns(turn->dialect, command),
                               .speaker = turn->reading.speaker,
                               .sequence = turn->frame.sequence,
                               .sends = 1,
                               .is_transfer = turn->reading.facts.transfer.step != TRANSFER_NO_STEP,
                               .is_optional = command->reply_optional || turn->reading.facts.reply_optional ||
                                              (turn->restarting && turn->restarting != turn->reading.speaker) };

    for (unsigned i = pairing->count; i-- > 0;) {
        open_request_t *earlier = &pairing->open[i];

        if (earlier->record->message->command != command || earlier->speaker != request.speaker)
            continue;
        compare_with_earlier(turn, &request, earlier);
        earlier->is_optional |= is_boot_probe(pairing, turn, earlier);
        if (earlier->is_overdue || earlier->is_optional)
            close_request(pairing, i);
        break;
    }
    if (pairing->count == PAIRING_MAX_OPEN)
        close_request(pairing, 0);
    pairing->open[pairing->count++] = request;
}

static void
remember_sequence(pairing_t *pairing, const turn_t *turn)
{
    uint16_t key = turn->dialect->pairs_by_sequence ? turn->frame.sequence : turn->frame.command;

    *sequence_slot(pairing, turn->reading.speaker, key) = turn->record;
}

void
pairing_take_damaged(pairing_t *pairing, turn_t *turn)
{
    remember_sequence(pairing, turn);
}

void
pairing_take_turn(pairing_t *pairing, turn_t *turn)
{
    const message_t *message = turn->record->message;

    if (turn_is(turn, ROLE_REJECT, false))
        take_rejection(pairing, turn);
    else if (message)
        take_reply(pairing, turn);
    pairing_check_time(pairing, turn);
    if (message && !message->is_reply && (message->command->reply.exists || message->command->role == ROLE_QUERY))
        open_request(pairing, turn);
    remember_sequence(pairing, turn);
}
