/* Runs a dialect's decoders on a frame without a tree, to learn whether it fits and what it says.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/identify/candidate.h"

#include "payloads/message.h"

static bool
selects(const frame_context_t *context, const dialect_t *dialect, const message_t *message, sender_t sender)
{
    bool can_send = message->sender == sender || message->sender == SENDER_UNKNOWN || sender == SENDER_UNKNOWN;

    return can_send && dialect_selects(dialect, message, &context->frame);
}

/* Messages come with the longest sub-command first. Once one matches, a shorter one would only hide its faults:
 * 65/00 with broken JSON must not pass for an unknown sub-command of 65. */
candidate_t
candidate_decode(const frame_context_t *context, const dialect_t *dialect, const link_state_t *state, sender_t sender)
{
    const GArray *messages = dialect->messages[context->frame.command];
    candidate_t first = { .sender = sender };

    for (unsigned i = 0; messages && i < messages->len; i++) {
        const message_t *message = &g_array_index(messages, message_t, i);

        if (first.message && message->sub.length < first.message->sub.length)
            break;
        if (!selects(context, dialect, message, sender))
            continue;

        candidate_t candidate = { .message = message, .sender = sender };
        payload_decode(&(payload_t){ .frame = &context->frame,
                                     .dialect = dialect,
                                     .message = message,
                                     .state = state,
                                     .pool = context->pool,
                                     .decoded = &candidate.decoded });
        if (candidate.decoded.fits)
            return candidate;
        if (!first.message)
            first = candidate;
    }
    return first;
}

const message_t *
candidate_guess(const frame_context_t *context, const dialect_t *dialect, sender_t sender)
{
    const GArray *messages = dialect->messages[context->frame.command];

    for (unsigned i = 0; messages && i < messages->len; i++) {
        if (selects(context, dialect, &g_array_index(messages, message_t, i), sender))
            return &g_array_index(messages, message_t, i);
    }
    return NULL;
}
