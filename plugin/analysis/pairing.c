/* Links requests to their replies, and finds replies that are missing, late or asked for again.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/pairing.h"

#include "analysis/analysis.h"
#include "analysis/store.h"
#include "model/text.h"

enum {
    BOOT_HEARTBEATS = 10, /* that an MCU may miss before it has ever answered one */
    EARLY_BY_CHANCE = 1,  /* replies, as when a capture starts with one */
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

static bool
is_out_of_step(const pairing_t *pairing)
{
    return pairing->early_replies > EARLY_BY_CHANCE;
}

static void
close_request(pairing_t *pairing, unsigned index)
{
    pairing->count--;
    memmove(&pairing->open[index], &pairing->open[index + 1], (pairing->count - index) * sizeof pairing->open[0]);
}

static frame_record_t **
sequence_slot(pairing_t *pairing, sender_t sender, uint16_t sequence)
{
    if (!pairing->by_sequence)
        pairing->by_sequence = wmem_alloc0_array(wmem_file_scope(), frame_record_t *, (size_t)SENDER_COUNT * 256);
    return &pairing->by_sequence[sender * 256 + sequence % 256];
}

static bool
answers(const frame_context_t *context, const open_request_t *request)
{
    message_ref_t reply = message_ref_of(context);

    return message_ref_answers(context->dialect, &reply, &request->said);
}

static void
link_reply(const frame_context_t *context, open_request_t *request)
{
    frame_record_t *asked = request->said.record;
    bool is_first = !asked->response;

    context->record->request = asked;
    if (!is_first)
        return;
    asked->response = context->record;
    record_drop_finding(asked, FAULT_NO_RESPONSE);
    record_drop_finding(asked, FAULT_GAVE_UP);

    int64_t waited = context_elapsed(context, asked->time_ns) - context->record->length * ns_per_byte;
    if (context->can_judge && !request->is_optional && waited > request->allowed_ns)
        record_add_finding(context->record, FAULT_LATE_RESPONSE, "The reply to %s took %s, and was due within %s",
                           asked->message->name,
                           text_from_duration(context->pool, context->record->time_ns - asked->time_ns),
                           text_from_duration(context->pool, request->allowed_ns));
    request->is_optional = true;
}

static bool
is_past_deadline(const frame_context_t *context, const open_request_t *request)
{
    return context_elapsed(context, request->said.record->time_ns) > request->allowed_ns;
}

static bool
is_in_flight(const open_request_t *request)
{
    return !request->was_resent && !request->is_overdue && !request->is_optional &&
           request->said.record->message->command->reply.exists;
}

/* Requests in flight are answered in order. But a transfer waits for each reply, and without times nothing shows
 * that a request has lapsed: there the newest is safer, since one lost reply would shift all later pairs. */
static bool
keeps_its_turn(const pairing_t *pairing, const frame_context_t *context, const open_request_t *request)
{
    return context->record->is_timed && is_in_flight(request) && !is_past_deadline(context, request) &&
           (!request->is_transfer || is_out_of_step(pairing));
}

static open_request_t *
find_request(pairing_t *pairing, const frame_context_t *context)
{
    open_request_t *found = NULL;

    for (unsigned i = pairing->count; i-- > 0;) {
        open_request_t *request = &pairing->open[i];

        if (answers(context, request) && (!found || keeps_its_turn(pairing, context, request)))
            found = request;
    }
    return found;
}

static void
link_early_reply(frame_record_t *request, frame_record_t *reply)
{
    if (reply->request)
        return;
    reply->request = request;
    request->response = reply;
}

/* The order that was recorded counts until it fails: an early reply is taken only if no other comes. That would be
 * at once, unless it has to wait for flash memory or the cloud. */
static bool
has_waited_enough(const frame_context_t *context, const open_request_t *request)
{
    if (request->is_transfer || request->said.record->message->command->waits_for_cloud)
        return is_past_deadline(context, request);
    return !context_follows_closely(context, request->said.record);
}

static void
settle_early_replies(pairing_t *pairing, const frame_context_t *context)
{
    for (unsigned i = pairing->count; i-- > 0;) {
        const open_request_t *request = &pairing->open[i];

        if (request->early_reply && has_waited_enough(context, request)) {
            link_early_reply(request->said.record, request->early_reply);
            close_request(pairing, i);
        }
    }
}

static void
take_stray(pairing_t *pairing, const frame_context_t *context)
{
    if (pairing->owed_replies > 0 && context->record->message->is_reply)
        pairing->owed_replies--;
    else
        unmatched_keep(&pairing->unmatched, context);
}

static void
take_reply(pairing_t *pairing, const frame_context_t *context)
{
    open_request_t *request = find_request(pairing, context);

    if (!request) {
        take_stray(pairing, context);
        return;
    }
    if (request->early_reply && !is_out_of_step(pairing))
        pairing->early_replies = 0;
    request->early_reply = NULL;
    pairing->owed_replies = request->sends - 1U;
    link_reply(context, request);
    pairing->heartbeat_was_answered |= frame_is(context, ROLE_HEARTBEAT, true);

    /* Earlier copies need no reply of their own. */
    unsigned linked = (unsigned)(request - pairing->open);
    for (unsigned i = linked + 1; i-- > 0;) {
        const open_request_t *other = &pairing->open[i];

        if (i == linked ? !other->said.record->message->command->reply_repeats
                        : answers(context, other) && !is_in_flight(other))
            close_request(pairing, i);
    }
}

static bool
is_named(const frame_context_t *context, const open_request_t *request)
{
    const message_t *asked = request->said.record->message;
    const decode_result_t *decoded = &context->candidate.decoded;

    return message_ref_is_opposite(&request->said, context->candidate.sender) &&
           asked->code == decoded->rejected_command &&
           (asked->sub.length == 0 || asked->sub.bytes[0] == decoded->rejected_subcommand);
}

/* The latest frame under this key that the other side sent, or may have sent. */
static frame_record_t *
latest_from_other_side(pairing_t *pairing, const frame_context_t *context, uint16_t key)
{
    frame_record_t *known = *sequence_slot(pairing, sender_opposite(context->candidate.sender), key);
    frame_record_t *unknown = *sequence_slot(pairing, SENDER_UNKNOWN, key);

    return unknown && (!known || unknown->number > known->number) ? unknown : known;
}

static void
take_rejection(pairing_t *pairing, const frame_context_t *context)
{
    bool by_sequence = context->dialect->pairs_by_sequence;
    uint16_t key = by_sequence ? context->frame.sequence : context->candidate.decoded.rejected_command;
    frame_record_t *rejected = latest_from_other_side(pairing, context, key);

    for (unsigned i = pairing->count; i-- > 0;) {
        if (by_sequence ? pairing->open[i].said.record == rejected : is_named(context, &pairing->open[i])) {
            rejected = pairing->open[i].said.record;
            close_request(pairing, i);
            break;
        }
    }
    if (!rejected) {
        record_add_finding(context->record, FAULT_REJECTED, "It rejects a frame that the capture lacks");
        return;
    }
    context->record->request = rejected;
    rejected->response = rejected->response ? rejected->response : context->record;
    record_drop_finding(rejected, FAULT_NO_RESPONSE);
    record_add_finding(context->record, FAULT_REJECTED, "The %s rejects frame %u",
                       sender_noun(context->candidate.sender), rejected->number);
}

/* A single pass has shown the request already, so the frame that reveals the fault carries it too. */
static void
add_finding_to_both(const frame_context_t *context, frame_record_t *request, fault_t fault, const char *text)
{
    record_add_finding(request, fault, "%s", text);
    record_add_finding(context->record, fault, "Frame %u: %s", request->number, text)->about_earlier = true;
}

static void
expire(const frame_context_t *context, open_request_t *request)
{
    const limits_t *limits = context->dialect->limits;
    const char *name = request->said.record->message->name;

    request->is_overdue = true;
    if (request->is_optional || !context->can_judge)
        return;
    add_finding_to_both(context, request->said.record, FAULT_NO_RESPONSE,
                        wmem_strdup_printf(context->pool, "No reply to %s within %s", name,
                                           text_from_duration(context->pool, request->allowed_ns)));
    if (limits->max_sends && request->sends == limits->max_sends && !request->was_resent)
        add_finding_to_both(context, request->said.record, FAULT_GAVE_UP,
                            wmem_strdup_printf(context->pool, "The %s gives up on %s after %u sends",
                                               sender_noun(request->said.sender), name, request->sends));
}

void
pairing_check_time(pairing_t *pairing, const frame_context_t *context)
{
    settle_early_replies(pairing, context);
    for (unsigned i = 0; context->record->is_timed && i < pairing->count; i++) {
        open_request_t *request = &pairing->open[i];

        if (!request->is_overdue && is_past_deadline(context, request))
            expire(context, request);
    }
}

/* A module repeats its heartbeat by design, and after a long time an equal request is a new one. */
static bool
is_retransmission(const frame_context_t *context, const open_request_t *earlier)
{
    const limits_t *limits = context->dialect->limits;

    if (earlier->is_optional || (frame_is(context, ROLE_HEARTBEAT, false) && !limits->max_sends))
        return false;
    if (limits->max_sends && earlier->sends >= limits->max_sends)
        return false;
    return context_elapsed(context, earlier->said.record->time_ns) < 10 * earlier->allowed_ns;
}

static void
compare_with_earlier(const pairing_t *pairing, const frame_context_t *context, open_request_t *request,
                     open_request_t *earlier)
{
    const message_t *message = context->record->message;

    /* The reply between the two may yet turn up. */
    if (is_out_of_step(pairing) && context_follows_closely(context, earlier->said.record))
        return;
    if (message->command->waits_for_cloud && !message->command->may_overlap && !earlier->is_overdue &&
        context->can_judge)
        record_add_finding(context->record, FAULT_OVERLAPPING_REQUEST, "The report in frame %u has no result yet",
                           earlier->said.record->number);
    if (earlier->said.record->digest != context->record->digest)
        return;

    earlier->was_resent = true;
    if (!is_retransmission(context, earlier))
        return;
    request->sends = earlier->sends + (earlier->sends < UINT8_MAX);
    if (context->can_judge)
        record_add_finding(context->record, FAULT_RETRANSMISSION, "%s is sent again, as frame %u got no reply",
                           message->name, earlier->said.record->number);
}

/* A module repeats its heartbeat quickly until the MCU is up, and a slow boot is no fault. */
static bool
is_boot_probe(pairing_t *pairing, const frame_context_t *context, const open_request_t *earlier)
{
    return frame_is(context, ROLE_HEARTBEAT, false) && !context->dialect->limits->max_sends && !earlier->is_overdue &&
           !pairing->heartbeat_was_answered && pairing->boot_probes++ < BOOT_HEARTBEATS;
}

static void
open_request(pairing_t *pairing, const frame_context_t *context, frame_record_t *early_reply)
{
    const command_t *command = context->record->message->command;
    open_request_t request = { .said = message_ref_of(context),
                               .early_reply = early_reply,
                               .allowed_ns = allowed_ns(context->dialect, command),
                               .sends = 1,
                               .is_transfer = context->candidate.decoded.transfer.step != TRANSFER_NO_STEP,
                               .is_optional =
                                   early_reply || command->reply_optional ||
                                   context->candidate.decoded.reply_optional ||
                                   (context->restarting && context->restarting != context->candidate.sender) };

    for (unsigned i = pairing->count; i-- > 0;) {
        open_request_t *earlier = &pairing->open[i];

        if (earlier->said.record->message->command != command || earlier->said.sender != request.said.sender)
            continue;
        compare_with_earlier(pairing, context, &request, earlier);
        earlier->is_optional |= is_boot_probe(pairing, context, earlier);
        if (!earlier->early_reply && (earlier->is_overdue || earlier->is_optional))
            close_request(pairing, i);
        break;
    }
    if (pairing->count == PAIRING_MAX_OPEN)
        close_request(pairing, 0);
    pairing->open[pairing->count++] = request;
}

static frame_record_t **
latest_slot(pairing_t *pairing, const frame_context_t *context)
{
    uint16_t key = context->dialect->pairs_by_sequence ? context->frame.sequence : context->frame.command;

    return sequence_slot(pairing, context->candidate.sender, key);
}

/* A module repeats its opening requests until the MCU is up, and one of them can cross the first reply. */
static frame_record_t *
crossed_reply(pairing_t *pairing, const frame_context_t *context)
{
    const frame_record_t *copy = *latest_slot(pairing, context);

    if (!copy || !copy->response ||
        !(frame_is(context, ROLE_HEARTBEAT, false) || frame_is(context, ROLE_PRODUCT, false)))
        return NULL;

    bool was_slow = copy->response->time_ns - copy->time_ns > WIRE_LEAD_NS;
    return was_slow && context_follows_closely(context, copy->response) ? copy->response : NULL;
}

static void
take_request(pairing_t *pairing, frame_context_t *context)
{
    /* An MCU also reports unasked, so a report before a query is no sign by itself. */
    bool is_sign = context->record->message->command->reply.exists || is_out_of_step(pairing);
    frame_record_t *early_reply = is_sign ? unmatched_claim(&pairing->unmatched, context) : NULL;
    frame_record_t *candidate = early_reply ? early_reply : crossed_reply(pairing, context);

    context->has_early_reply = candidate;
    pairing->owed_replies = 0;
    pairing->early_replies += early_reply && !is_out_of_step(pairing);
    if (early_reply && is_out_of_step(pairing))
        link_early_reply(context->record, early_reply);
    else
        open_request(pairing, context, candidate);
}

void
pairing_take_damaged(pairing_t *pairing, frame_context_t *context)
{
    *latest_slot(pairing, context) = context->record;
}

void
pairing_add_frame(pairing_t *pairing, frame_context_t *context)
{
    const message_t *message = context->record->message;

    settle_early_replies(pairing, context);
    if (frame_is(context, ROLE_REJECT, false))
        take_rejection(pairing, context);
    else if (message)
        take_reply(pairing, context);
    pairing_check_time(pairing, context);
    if (message && !message->is_reply && (message->command->reply.exists || message->command->role == ROLE_QUERY))
        take_request(pairing, context);
    *latest_slot(pairing, context) = context->record;
}
