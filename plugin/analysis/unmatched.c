/* Keeps the replies that found no request for a moment, in case theirs was recorded after them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/unmatched.h"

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
    if (dialect->pairs_by_sequence)
        return request->sequence == reply->sequence;
    return sub.length == message->sub.length && memcmp(sub.bytes, message->sub.bytes, sub.length) == 0;
}

static void
forget(unmatched_replies_t *unmatched, unsigned index)
{
    unmatched->count--;
    memmove(&unmatched->kept[index], &unmatched->kept[index + 1],
            (unmatched->count - index) * sizeof unmatched->kept[0]);
}

void
unmatched_keep(unmatched_replies_t *unmatched, const frame_context_t *context)
{
    if (!context->record->is_timed || !(context->record->message->is_reply || frame_is(context, ROLE_REPORT, false)))
        return;
    while (unmatched->count == UNMATCHED_MAX ||
           (unmatched->count > 0 && !context_follows_closely(context, unmatched->kept[0].record)))
        forget(unmatched, 0);
    unmatched->kept[unmatched->count++] = message_ref_of(context);
}

frame_record_t *
unmatched_claim(unmatched_replies_t *unmatched, const frame_context_t *context)
{
    message_ref_t request = message_ref_of(context);

    for (unsigned i = 0; i < unmatched->count; i++) {
        frame_record_t *stray = unmatched->kept[i].record;

        if (!stray->request && context_follows_closely(context, stray) &&
            message_ref_answers(context->dialect, &unmatched->kept[i], &request)) {
            forget(unmatched, i);
            return stray;
        }
    }
    return NULL;
}
