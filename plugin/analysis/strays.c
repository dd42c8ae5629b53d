/* Keeps the replies that found no request for a moment, in case theirs was recorded after them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/strays.h"

/* Rows that share a reply code, or are layouts of one command, answer each other. */
bool
utterance_answers(const dialect_t *dialect, const utterance_t *reply, const utterance_t *request)
{
    const command_t *asked = request->record->message->command;
    const message_t *message = reply->record->message;
    selector_t sub = asked->reply_sub.given ? asked->reply_sub : asked->sub;

    if (!utterance_is_opposite(request, reply->speaker))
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
forget(strays_t *strays, unsigned index)
{
    strays->count--;
    memmove(&strays->kept[index], &strays->kept[index + 1], (strays->count - index) * sizeof strays->kept[0]);
}

void
strays_keep(strays_t *strays, const turn_t *turn)
{
    if (!turn->record->is_timed || !(turn->record->message->is_reply || turn_is(turn, ROLE_REPORT, false)))
        return;
    while (strays->count == STRAYS_MAX || (strays->count > 0 && !turn_follows_closely(turn, strays->kept[0].record)))
        forget(strays, 0);
    strays->kept[strays->count++] = utterance_of(turn);
}

frame_record_t *
strays_claim(strays_t *strays, const turn_t *turn)
{
    utterance_t request = utterance_of(turn);

    for (unsigned i = 0; i < strays->count; i++) {
        frame_record_t *stray = strays->kept[i].record;

        if (!stray->request && turn_follows_closely(turn, stray) &&
            utterance_answers(turn->dialect, &strays->kept[i], &request)) {
            forget(strays, i);
            return stray;
        }
    }
    return NULL;
}
