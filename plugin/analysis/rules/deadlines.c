/* Judges open requests: which of them must be answered, by when, and which are sent again.
 *
 * Any record shows that time has passed, and so can make a request overdue. That request stays open, since a late
 * reply is a milder fault than none. A request that equals an open one is its retransmission.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/rules/deadlines.h"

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

/* A module that is up before its MCU repeats its opening request. Replacement firmware opens with any step. */
static bool
precedes_boot(deadlines_t *deadlines, const frame_context_t *context)
{
    role_t role = context->record->message->command->role;
    role_t last_opening = context_has_replacement_module(context) ? ROLE_QUERY : ROLE_PRODUCT;

    if (!context->awaits_other_side || role == ROLE_NONE || role > last_opening)
        return false;
    return deadlines->opening_requests++ < BOOT_HEARTBEATS;
}

static bool
may_go_unanswered(const frame_context_t *context)
{
    bool receiver_restarts = context->restarting && context->restarting != context->candidate.sender;

    return receiver_restarts || context->record->message->command->reply_optional ||
           context->candidate.decoded.reply_optional;
}

open_request_t
deadlines_new_request(deadlines_t *deadlines, const frame_context_t *context, frame_record_t *early_reply)
{
    return (open_request_t){ .ref = message_ref_of(context),
                             .early_reply = early_reply,
                             .allowed_ns = allowed_ns(context->dialect, context->record->message->command),
                             .sends = 1,
                             .is_transfer = context->candidate.decoded.transfer.step != TRANSFER_NO_STEP,
                             .is_optional = early_reply || may_go_unanswered(context),
                             .precedes_boot = precedes_boot(deadlines, context) };
}

/* Adds a finding on a request. Until the other side has been heard, its wire may just not be in the capture, so the
 * finding is held back. */
static void
judge_request(deadlines_t *deadlines, const frame_context_t *context, const open_request_t *request, fault_t fault,
              const char *text)
{
    frame_record_t *record = request->ref.record;

    if (context->can_judge && record == context->record)
        context_add_finding(context, fault, "%s", text);
    else if (context->can_judge)
        context_add_late_finding(context, record, fault, text);
    else if (context->awaits_other_side && !request->precedes_boot && deadlines->held_count < DEADLINES_MAX_HELD)
        deadlines->held[deadlines->held_count++] =
            (held_finding_t){ record, fault, wmem_strdup(wmem_file_scope(), text) };
}

void
deadlines_release_held(deadlines_t *deadlines, const frame_context_t *context)
{
    if (!context->can_judge)
        return;
    for (unsigned i = 0; i < deadlines->held_count; i++)
        context_add_late_finding(context, deadlines->held[i].record, deadlines->held[i].fault, deadlines->held[i].text);
    deadlines->held_count = 0;
}

/* Whether a finding would be added or held, and so is worth its text. */
static bool
may_judge(const deadlines_t *deadlines, const frame_context_t *context)
{
    return context->can_judge || (context->awaits_other_side && deadlines->held_count < DEADLINES_MAX_HELD);
}

void
deadlines_expire(deadlines_t *deadlines, const frame_context_t *context, open_request_t *request)
{
    const limits_t *limits = context->dialect->limits;
    const char *name = request->ref.record->message->name;

    request->is_overdue = true;
    if (request->is_optional || !may_judge(deadlines, context))
        return;

    /* ESPHome leaves a request for the time unanswered unless it is given a clock, and the device works. */
    bool is_unserved = request->ref.sender == SENDER_MCU && context_has_replacement_module(context);
    judge_request(deadlines, context, request, is_unserved ? FAULT_NOT_SERVED : FAULT_NO_RESPONSE,
                  wmem_strdup_printf(context->pool, "No reply to %s within %s", name,
                                     text_from_duration(context->pool, request->allowed_ns)));
    if (limits->max_sends && request->sends == limits->max_sends && !request->was_resent)
        judge_request(deadlines, context, request, FAULT_GAVE_UP,
                      wmem_strdup_printf(context->pool, "The %s gives up on %s after %u sends",
                                         sender_noun(request->ref.sender), name, request->sends));
}

void
deadlines_add_reply(deadlines_t *deadlines, const frame_context_t *context, open_request_t *request)
{
    frame_record_t *asked = request->ref.record;
    int64_t waited = context_elapsed(context, asked->time_ns) - context->record->length * ns_per_byte;

    record_drop_finding(asked, FAULT_NO_RESPONSE);
    record_drop_finding(asked, FAULT_NOT_SERVED);
    record_drop_finding(asked, FAULT_GAVE_UP);
    if (context->can_judge && !request->is_optional && waited > request->allowed_ns)
        context_add_finding(context, FAULT_LATE_RESPONSE, "The reply to %s took %s, and was due within %s",
                            asked->message->name,
                            text_from_duration(context->pool, context->record->time_ns - asked->time_ns),
                            text_from_duration(context->pool, request->allowed_ns));
    request->is_optional = true;
    deadlines->heartbeat_was_answered |= frame_is_reply(context, ROLE_HEARTBEAT);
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

void
deadlines_compare_with_earlier(deadlines_t *deadlines, const frame_context_t *context, open_request_t *request,
                               open_request_t *earlier)
{
    const message_t *message = context->record->message;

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
    if (may_judge(deadlines, context))
        judge_request(deadlines, context, request, FAULT_RETRANSMISSION,
                      wmem_strdup_printf(context->pool, "%s is sent again, as frame %u got no reply", message->name,
                                         earlier->ref.record->number));
}

/* A module repeats its heartbeat every second until the MCU is up, and a slow boot is no fault. */
void
deadlines_excuse_boot_heartbeat(deadlines_t *deadlines, const frame_context_t *context, open_request_t *earlier)
{
    if (!frame_is_request(context, ROLE_HEARTBEAT) || context->dialect->limits->max_sends)
        return;
    if (!earlier->is_overdue && !deadlines->heartbeat_was_answered && deadlines->boot_heartbeats++ < BOOT_HEARTBEATS)
        earlier->is_optional = true;
}
