/* Runs a dialect's decoders on a frame without a tree, to learn whether it fits and what it says.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/candidate.h"

static GArray *datapoints; /* shared by all readings, to save an allocation for each frame */

void
candidate_close(void)
{
    g_clear_pointer(&datapoints, g_array_unref);
}

static void
run(const frame_context_t *context, const dialect_t *dialect, const link_state_t *state, candidate_t *candidate)
{
    payload_t payload = { .frame = &context->frame,
                          .dialect = dialect,
                          .message = candidate->message,
                          .state = state,
                          .pool = context->pool,
                          .decoded = &candidate->decoded };

    if (!datapoints)
        datapoints = g_array_new(FALSE, FALSE, sizeof(dp_value_t));
    if (datapoints->len > 0)
        g_array_set_size(datapoints, 0);
    candidate->decoded = (decode_result_t){ .datapoints = datapoints };
    if (candidate->message)
        payload_decode(&payload);
}

static bool
can_send(const message_t *message, sender_t sender)
{
    return message->sender == sender || message->sender == SENDER_UNKNOWN || sender == SENDER_UNKNOWN;
}

void
candidate_try(const frame_context_t *context, const dialect_t *dialect, const link_state_t *state, sender_t sender,
              candidate_t *candidate)
{
    const GArray *messages = dialect->messages[context->frame.command];
    const message_t *first = NULL;

    candidate->sender = sender;
    candidate->is_guess = false;
    candidate->message = NULL;
    for (unsigned i = 0; messages && i < messages->len; i++) {
        const message_t *message = &g_array_index(messages, message_t, i);

        if (first && message->sub.length < first->sub.length)
            break;
        if (!can_send(message, sender) || !dialect_selects(dialect, message, &context->frame))
            continue;
        candidate->message = message;
        run(context, dialect, state, candidate);
        if (candidate->decoded.fits)
            return;
        first = first ? first : message;
    }
    if (!first || candidate->message != first) {
        candidate->message = first;
        run(context, dialect, state, candidate);
    }
}

const message_t *
candidate_guess(const frame_context_t *context, const dialect_t *dialect, sender_t sender)
{
    const GArray *messages = dialect->messages[context->frame.command];

    for (unsigned i = 0; messages && i < messages->len; i++) {
        const message_t *message = &g_array_index(messages, message_t, i);

        if (can_send(message, sender) && dialect_selects(dialect, message, &context->frame))
            return message;
    }
    return NULL;
}
