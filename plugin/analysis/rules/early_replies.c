/* Pairing's knowledge of replies that were recorded before their requests.
 *
 * Two wires are never recorded quite in step: a USB adapter holds bytes back for 16 ms or more, ESPHome's logger for
 * 100 ms, and some logs have whole seconds only. So a reply that finds no request is kept for that long, in case
 * its request follows.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/rules/early_replies.h"

/* Rows that share a reply code, or are layouts of one command, answer each other. */
bool
message_ref_answers(const dialect_t *dialect, const message_ref_t *reply, const message_ref_t *request)
{
    const command_t *asked = request->record->message->command;
    const message_t *message = reply->record->message;
    selector_t sub = asked->reply_sub.given ? asked->reply_sub : asked->sub;

    if (!message_ref_is_opposite(request, reply->sender))
        return false;
    if (!asked->reply.exists)
        return record_has_role(reply->record, ROLE_REPORT, false);
    if (!message->is_reply || message->code != (asked->reply_code ? asked->reply_code : asked->code))
        return false;
    if (dialect->syntax->pairs_by_sequence)
        return request->sequence == reply->sequence;
    return sub.length == message->sub.length && memcmp(sub.bytes, message->sub.bytes, sub.length) == 0;
}

static void
forget(early_replies_t *early, unsigned index)
{
    early->unmatched_count--;
    memmove(&early->unmatched[index], &early->unmatched[index + 1],
            (early->unmatched_count - index) * sizeof early->unmatched[0]);
}

static void
forget_stale(early_replies_t *early, const frame_context_t *context)
{
    while (early->unmatched_count > 0 && !order_is_uncertain(context, early->unmatched[0].record))
        forget(early, 0);
}

void
early_replies_keep(early_replies_t *early, const frame_context_t *context)
{
    bool can_answer = context->record->message->is_reply || frame_is_request(context, ROLE_REPORT);

    if (!can_answer || !context->record->is_timed)
        return;
    forget_stale(early, context);
    if (early->unmatched_count == MAX_UNMATCHED)
        forget(early, 0);
    early->unmatched[early->unmatched_count++] = message_ref_of(context);
}

frame_record_t *
early_replies_claim(early_replies_t *early, const frame_context_t *context)
{
    message_ref_t request = message_ref_of(context);

    forget_stale(early, context);
    for (unsigned i = 0; i < early->unmatched_count; i++) {
        frame_record_t *reply = early->unmatched[i].record;

        if (!reply->request && message_ref_answers(context->dialect, &early->unmatched[i], &request)) {
            forget(early, i);
            return reply;
        }
    }
    return NULL;
}
