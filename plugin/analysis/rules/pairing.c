/* Links requests to their replies.
 *
 * Each request that expects a reply stays open until one comes. A reply closes the open request that it fits, and so
 * does a notice that rejects it. deadlines.c judges the requests that stay open.
 *
 * A reply can be recorded before its request; see early_replies.c. The recorded order counts until it fails: the
 * request is opened as usual, and takes its early reply only if no other comes. Once that has happened twice, the
 * wires are known to be out of step, and an early reply is taken at once.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/rules/pairing.h"

#include "analysis/options.h"

void
pairing_forget(pairing_t *pairing)
{
    pairing->count = 0;
}

void
pairing_link_confirmation(const frame_context_t *context, frame_record_t *write)
{
    const command_t *command = write->message->command;

    if (command->reply.exists && !command->reply_optional)
        return;
    if (!write->response)
        write->response = context->record;
    if (!context->record->request)
        context->record->request = write;
}

static void
close_request(pairing_t *pairing, unsigned index)
{
    pairing->count--;
    memmove(&pairing->open[index], &pairing->open[index + 1], (pairing->count - index) * sizeof pairing->open[0]);
}

static frame_record_t **
latest_slot(pairing_t *pairing, sender_t sender, uint16_t key)
{
    if (!pairing->latest)
        pairing->latest = wmem_alloc0(wmem_file_scope(), SENDER_COUNT * sizeof *pairing->latest);
    return &pairing->latest[sender][key % 256];
}

/* The reply to a request that is still open may be among the bytes that the capture lost. */
void
pairing_excuse_open(pairing_t *pairing)
{
    for (unsigned i = 0; i < pairing->count; i++) {
        record_drop_finding(pairing->open[i].ref.record, FAULT_NO_RESPONSE);
        record_drop_finding(pairing->open[i].ref.record, FAULT_GAVE_UP);
    }
}

static bool
answers(const frame_context_t *context, const open_request_t *request)
{
    message_ref_t reply = message_ref_of(context);

    return message_ref_answers(context->dialect, &reply, &request->ref);
}

/* A query that any report answers is not in flight, since reports also come unasked. */
static bool
is_in_flight(const open_request_t *request)
{
    if (request->was_resent || request->is_overdue || request->is_optional)
        return false;
    return request->ref.record->message->command->reply.exists;
}

/* Requests in flight are answered in order, as when an MCU sends three reports and then gets three results. But a
 * transfer waits for each reply, and without times nothing shows that a request has lapsed. There the newest is
 * safer, since one lost reply would shift all later pairs. */
static bool
keeps_its_turn(const pairing_t *pairing, const frame_context_t *context, const open_request_t *request)
{
    if (!context->record->is_timed || !is_in_flight(request) || request_is_past_deadline(context, request))
        return false;
    return !request->is_transfer || wires_are_out_of_step(&pairing->early);
}

/* The oldest fitting request that keeps its turn, or else the newest that fits. */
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

/* Whether a reply in the right order would have come by now. That is at once, unless it has to wait for flash
 * memory or the cloud. */
static bool
has_waited_enough(const frame_context_t *context, const open_request_t *request)
{
    if (request->is_transfer || request->ref.record->message->command->waits_for_cloud)
        return request_is_past_deadline(context, request);
    return !order_is_uncertain(context, request->ref.record);
}

static void
settle_early_replies(pairing_t *pairing, const frame_context_t *context)
{
    for (unsigned i = pairing->count; i-- > 0;) {
        const open_request_t *request = &pairing->open[i];

        if (request->early_reply && has_waited_enough(context, request)) {
            link_early_reply(request->ref.record, request->early_reply);
            close_request(pairing, i);
        }
    }
}

/* A slow MCU answers both a request and its retransmission. The spare reply must not pass for the early reply to
 * the next request, and so hide that this one got none. */
static void
add_unmatched_reply(pairing_t *pairing, const frame_context_t *context)
{
    if (pairing->owed_replies > 0 && context->record->message->is_reply)
        pairing->owed_replies--;
    else
        early_replies_keep(&pairing->early, context);
}

/* Closes the request, and its earlier copies, which need no reply of their own. */
static void
close_answered(pairing_t *pairing, const frame_context_t *context, const open_request_t *request)
{
    unsigned index = (unsigned)(request - pairing->open);

    if (!request->ref.record->message->command->reply_repeats)
        close_request(pairing, index);
    while (index-- > 0) {
        if (answers(context, &pairing->open[index]) && !is_in_flight(&pairing->open[index]))
            close_request(pairing, index);
    }
}

static void
add_reply(pairing_t *pairing, const frame_context_t *context)
{
    open_request_t *request = find_request(pairing, context);

    if (!request) {
        add_unmatched_reply(pairing, context);
        return;
    }
    /* A reply in the right order shows that the early one was a mistake. */
    if (request->early_reply && !wires_are_out_of_step(&pairing->early))
        pairing->early.seen = 0;
    request->early_reply = NULL;
    pairing->owed_replies = request->sends - 1U;
    context->record->request = request->ref.record;
    if (!request->ref.record->response) {
        request->ref.record->response = context->record;
        deadlines_add_reply(&pairing->deadlines, context, request);
    }
    close_answered(pairing, context, request);
}

/* Whether a rejection names this request, in a dialect without sequence numbers. */
static bool
is_named(const frame_context_t *context, const open_request_t *request)
{
    const message_t *asked = request->ref.record->message;
    const decode_result_t *decoded = &context->candidate.decoded;

    return message_ref_is_opposite(&request->ref, context->candidate.sender) &&
           asked->code == decoded->rejected_command &&
           (asked->sub.length == 0 || asked->sub.bytes[0] == decoded->rejected_subcommand);
}

/* The latest frame under this key that the other side sent, or may have sent. */
static frame_record_t *
latest_from_other_side(pairing_t *pairing, const frame_context_t *context, uint16_t key)
{
    frame_record_t *known = *latest_slot(pairing, sender_opposite(context->candidate.sender), key);
    frame_record_t *unknown = *latest_slot(pairing, SENDER_UNKNOWN, key);

    return unknown && (!known || unknown->number > known->number) ? unknown : known;
}

static void
add_rejection(pairing_t *pairing, const frame_context_t *context)
{
    bool by_sequence = context->dialect->syntax->pairs_by_sequence;
    uint16_t key = by_sequence ? context->frame.sequence : context->candidate.decoded.rejected_command;
    frame_record_t *rejected = latest_from_other_side(pairing, context, key);

    for (unsigned i = pairing->count; i-- > 0;) {
        if (by_sequence ? pairing->open[i].ref.record == rejected : is_named(context, &pairing->open[i])) {
            rejected = pairing->open[i].ref.record;
            close_request(pairing, i);
            break;
        }
    }
    if (!rejected) {
        context_add_finding(context, FAULT_REJECTED, "It rejects a frame that the capture lacks");
        return;
    }
    context->record->request = rejected;
    rejected->response = rejected->response ? rejected->response : context->record;
    record_drop_finding(rejected, FAULT_NO_RESPONSE);
    context_add_finding(context, FAULT_REJECTED, "The %s rejects frame %u", sender_noun(context->candidate.sender),
                        rejected->number);
}

/* Even a command that no table has is mostly answered under its own code, or its own sequence number. */
static void
link_unknown_command(pairing_t *pairing, const frame_context_t *context)
{
    uint16_t key = context->dialect->syntax->pairs_by_sequence ? context->frame.sequence : context->frame.command;
    frame_record_t *asked = *latest_slot(pairing, sender_opposite(context->candidate.sender), key);

    if (!asked || asked->message || asked->request || asked->response || !context->candidate.sender)
        return;
    if (asked->kind == RECORD_FRAME &&
        context_elapsed(context, asked->time_ns) <= analysis_options.cloud_reply_ms * NS_PER_MS) {
        asked->response = context->record;
        context->record->request = asked;
    }
}

void
pairing_check_time(pairing_t *pairing, const frame_context_t *context)
{
    settle_early_replies(pairing, context);
    for (unsigned i = 0; context->record->is_timed && i < pairing->count; i++) {
        open_request_t *request = &pairing->open[i];

        if (!request->is_overdue && request_is_past_deadline(context, request))
            deadlines_expire(&pairing->deadlines, context, request);
    }
}

static void
open_request(pairing_t *pairing, const frame_context_t *context, frame_record_t *early_reply)
{
    const command_t *command = context->record->message->command;
    open_request_t request = deadlines_new_request(&pairing->deadlines, context, early_reply);

    for (unsigned i = pairing->count; i-- > 0;) {
        open_request_t *earlier = &pairing->open[i];

        if (earlier->ref.record->message->command != command || earlier->ref.sender != request.ref.sender)
            continue;
        /* Where the wires are out of step, the reply between the two may yet turn up. */
        if (!wires_are_out_of_step(&pairing->early) || !order_is_uncertain(context, earlier->ref.record))
            deadlines_compare_with_earlier(&pairing->deadlines, context, &request, earlier);
        deadlines_excuse_boot_heartbeat(&pairing->deadlines, context, earlier);
        /* From now on, a reply is this request's rather than that of one which is no longer waited for. */
        if (!earlier->early_reply && (earlier->is_overdue || earlier->is_optional))
            close_request(pairing, i);
        break;
    }
    if (pairing->count == PAIRING_MAX_OPEN)
        close_request(pairing, 0);
    pairing->open[pairing->count++] = request;
}

static frame_record_t **
own_latest_slot(pairing_t *pairing, const frame_context_t *context)
{
    uint16_t key = context->dialect->syntax->pairs_by_sequence ? context->frame.sequence : context->frame.command;

    return latest_slot(pairing, context->candidate.sender, key);
}

/* A module repeats its opening requests until the MCU is up. When the first reply comes late, the next copy can be
 * on its way already, and the MCU answers only once. */
static frame_record_t *
crossed_reply(pairing_t *pairing, const frame_context_t *context)
{
    const frame_record_t *copy = *own_latest_slot(pairing, context);
    bool is_opening = frame_is_request(context, ROLE_HEARTBEAT) || frame_is_request(context, ROLE_PRODUCT);

    if (!is_opening || !copy || !copy->response)
        return NULL;

    bool was_slow = copy->response->time_ns - copy->time_ns > LONGEST_LEAD_NS;
    return was_slow && order_is_uncertain(context, copy->response) ? copy->response : NULL;
}

static void
add_request(pairing_t *pairing, frame_context_t *context)
{
    frame_record_t *early_reply = NULL;

    /* An MCU also reports unasked, so a report before a query is no sign by itself. */
    if (context->record->message->command->reply.exists || wires_are_out_of_step(&pairing->early))
        early_reply = early_replies_claim(&pairing->early, context);
    if (early_reply && !wires_are_out_of_step(&pairing->early))
        pairing->early.seen++;
    pairing->owed_replies = 0;

    frame_record_t *likely_reply = early_reply ? early_reply : crossed_reply(pairing, context);
    context->early_reply = likely_reply;
    if (early_reply && wires_are_out_of_step(&pairing->early))
        link_early_reply(context->record, early_reply);
    else
        open_request(pairing, context, likely_reply);
}

void
pairing_add_damaged(pairing_t *pairing, const frame_context_t *context)
{
    *own_latest_slot(pairing, context) = context->record;
}

void
pairing_add_frame(pairing_t *pairing, frame_context_t *context)
{
    const message_t *message = context->record->message;

    deadlines_release_held(&pairing->deadlines, context);
    settle_early_replies(pairing, context);
    if (frame_is_request(context, ROLE_REJECT))
        add_rejection(pairing, context);
    else if (message)
        add_reply(pairing, context);
    else
        link_unknown_command(pairing, context);
    pairing_check_time(pairing, context);
    if (message && !message->is_reply && (message->command->reply.exists || message->command->role == ROLE_QUERY))
        add_request(pairing, context);
    *own_latest_slot(pairing, context) = context->record;
}
