/* Links requests to their replies, and finds replies that are missing, late or asked for again.
 *
 * Each request that expects a reply stays open until one comes. A reply closes the open request that it fits. Any
 * record shows that time has passed, and so can make an open request overdue; that request stays open, since a late
 * reply is a milder fault than none. A request that equals an open one is its retransmission.
 *
 * A reply can be recorded before its request; see early_replies.c. The recorded order counts until it fails: the
 * request is opened as usual, and takes its early reply only if no other comes. Once that has happened twice, the
 * wires are known to be out of step, and an early reply is taken at once.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/rules/pairing.h"

#include "analysis/options.h"
#include "support/text.h"

enum {
    BOOT_HEARTBEATS = 10, /* that an MCU may miss before it has ever answered one */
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

static void
link_reply(const frame_context_t *context, open_request_t *request)
{
    frame_record_t *asked = request->ref.record;

    context->record->request = asked;
    if (asked->response)
        return;
    asked->response = context->record;
    record_drop_finding(asked, FAULT_NO_RESPONSE);
    record_drop_finding(asked, FAULT_NOT_SERVED);
    record_drop_finding(asked, FAULT_GAVE_UP);

    int64_t waited = context_elapsed(context, asked->time_ns) - context->record->length * ns_per_byte;
    if (context->can_judge && !request->is_optional && waited > request->allowed_ns)
        context_add_finding(context, FAULT_LATE_RESPONSE, "The reply to %s took %s, and was due within %s",
                            asked->message->name,
                            text_from_duration(context->pool, context->record->time_ns - asked->time_ns),
                            text_from_duration(context->pool, request->allowed_ns));
    request->is_optional = true;
}

static bool
is_past_deadline(const frame_context_t *context, const open_request_t *request)
{
    return context_elapsed(context, request->ref.record->time_ns) > request->allowed_ns;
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
    if (!context->record->is_timed || !is_in_flight(request) || is_past_deadline(context, request))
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
        return is_past_deadline(context, request);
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
    pairing->heartbeat_was_answered |= frame_is_reply(context, ROLE_HEARTBEAT);
    link_reply(context, request);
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

/* Adds a finding on a request. Until the other side has been heard, its wire may just not be in the capture, so the
 * finding is held back. */
static void
judge_request(pairing_t *pairing, const frame_context_t *context, const open_request_t *request, fault_t fault,
              const char *text)
{
    frame_record_t *record = request->ref.record;

    if (context->can_judge && record == context->record)
        context_add_finding(context, fault, "%s", text);
    else if (context->can_judge)
        context_add_late_finding(context, record, fault, text);
    else if (context->awaits_other_side && !request->precedes_boot && pairing->held_count < PAIRING_MAX_HELD)
        pairing->held[pairing->held_count++] = (held_finding_t){ record, fault, wmem_strdup(wmem_file_scope(), text) };
}

static void
release_held_findings(pairing_t *pairing, const frame_context_t *context)
{
    if (!context->can_judge)
        return;
    for (unsigned i = 0; i < pairing->held_count; i++)
        context_add_late_finding(context, pairing->held[i].record, pairing->held[i].fault, pairing->held[i].text);
    pairing->held_count = 0;
}

/* Whether a finding would be added or held, and so is worth its text. */
static bool
may_judge(const pairing_t *pairing, const frame_context_t *context)
{
    return context->can_judge || (context->awaits_other_side && pairing->held_count < PAIRING_MAX_HELD);
}

static void
expire(pairing_t *pairing, const frame_context_t *context, open_request_t *request)
{
    const limits_t *limits = context->dialect->limits;
    const char *name = request->ref.record->message->name;

    request->is_overdue = true;
    if (request->is_optional || !may_judge(pairing, context))
        return;

    /* ESPHome leaves a request for the time unanswered unless it is given a clock, and the device works. */
    bool is_unserved = request->ref.sender == SENDER_MCU && context_has_replacement_module(context);
    judge_request(pairing, context, request, is_unserved ? FAULT_NOT_SERVED : FAULT_NO_RESPONSE,
                  wmem_strdup_printf(context->pool, "No reply to %s within %s", name,
                                     text_from_duration(context->pool, request->allowed_ns)));
    if (limits->max_sends && request->sends == limits->max_sends && !request->was_resent)
        judge_request(pairing, context, request, FAULT_GAVE_UP,
                      wmem_strdup_printf(context->pool, "The %s gives up on %s after %u sends",
                                         sender_noun(request->ref.sender), name, request->sends));
}

void
pairing_check_time(pairing_t *pairing, const frame_context_t *context)
{
    settle_early_replies(pairing, context);
    for (unsigned i = 0; context->record->is_timed && i < pairing->count; i++) {
        open_request_t *request = &pairing->open[i];

        if (!request->is_overdue && is_past_deadline(context, request))
            expire(pairing, context, request);
    }
}

/* A module repeats its heartbeat by design, and after a long time an equal request is a new one. */
static bool
is_retransmission(const frame_context_t *context, const open_request_t *earlier)
{
    const limits_t *limits = context->dialect->limits;

    if (earlier->is_optional || (frame_is_request(context, ROLE_HEARTBEAT) && !limits->max_sends))
        return false;
    if (limits->max_sends && earlier->sends >= limits->max_sends)
        return false;
    return context_elapsed(context, earlier->ref.record->time_ns) < 10 * earlier->allowed_ns;
}

/* `earlier` is the last open request of the same command and side. */
static void
compare_with_earlier(pairing_t *pairing, const frame_context_t *context, open_request_t *request,
                     open_request_t *earlier)
{
    const message_t *message = context->record->message;

    /* The reply between the two may yet turn up. */
    if (wires_are_out_of_step(&pairing->early) && order_is_uncertain(context, earlier->ref.record))
        return;
    if (message->command->waits_for_cloud && !message->command->may_overlap && !earlier->is_overdue &&
        context->can_judge && !context_has_replacement_module(context))
        context_add_finding(context, FAULT_OVERLAPPING_REQUEST, "The report in frame %u has no result yet",
                            earlier->ref.record->number);
    if (earlier->ref.record->digest != context->record->digest)
        return;

    earlier->was_resent = true;
    if (!is_retransmission(context, earlier))
        return;
    request->sends = earlier->sends + (earlier->sends < UINT8_MAX);
    if (may_judge(pairing, context))
        judge_request(pairing, context, request, FAULT_RETRANSMISSION,
                      wmem_strdup_printf(context->pool, "%s is sent again, as frame %u got no reply", message->name,
                                         earlier->ref.record->number));
}

/* A module repeats its heartbeat every second until the MCU is up, and a slow boot is no fault. */
static void
excuse_boot_heartbeat(pairing_t *pairing, const frame_context_t *context, open_request_t *earlier)
{
    if (!frame_is_request(context, ROLE_HEARTBEAT) || context->dialect->limits->max_sends)
        return;
    if (!earlier->is_overdue && !pairing->heartbeat_was_answered && pairing->boot_heartbeats++ < BOOT_HEARTBEATS)
        earlier->is_optional = true;
}

/* A module that is up before its MCU repeats its opening request. Replacement firmware opens with any step. */
static bool
precedes_boot(pairing_t *pairing, const frame_context_t *context)
{
    role_t role = context->record->message->command->role;
    role_t last_opening = context_has_replacement_module(context) ? ROLE_QUERY : ROLE_PRODUCT;

    if (!context->awaits_other_side || role == ROLE_NONE || role > last_opening)
        return false;
    return pairing->opening_requests++ < BOOT_HEARTBEATS;
}

static bool
may_go_unanswered(const frame_context_t *context)
{
    bool receiver_restarts = context->restarting && context->restarting != context->candidate.sender;

    return receiver_restarts || context->record->message->command->reply_optional ||
           context->candidate.decoded.reply_optional;
}

static void
open_request(pairing_t *pairing, const frame_context_t *context, frame_record_t *early_reply)
{
    const command_t *command = context->record->message->command;
    open_request_t request = { .ref = message_ref_of(context),
                               .early_reply = early_reply,
                               .allowed_ns = allowed_ns(context->dialect, command),
                               .sends = 1,
                               .is_transfer = context->candidate.decoded.transfer.step != TRANSFER_NO_STEP,
                               .is_optional = early_reply || may_go_unanswered(context),
                               .precedes_boot = precedes_boot(pairing, context) };

    for (unsigned i = pairing->count; i-- > 0;) {
        open_request_t *earlier = &pairing->open[i];

        if (earlier->ref.record->message->command != command || earlier->ref.sender != request.ref.sender)
            continue;
        compare_with_earlier(pairing, context, &request, earlier);
        excuse_boot_heartbeat(pairing, context, earlier);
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

    release_held_findings(pairing, context);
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
