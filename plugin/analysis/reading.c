/* Runs a dialect's decoders on a frame without a tree, to learn whether it fits and what it says.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/reading.h"

static GArray *datapoints; /* shared by all readings, to save an allocation for each frame */

void
reading_close(void)
{
    g_clear_pointer(&datapoints, g_array_unref);
}

static void
run(const turn_t *turn, const dialect_t *dialect, const link_state_t *state, reading_t *reading)
{
    payload_t payload = { .frame = &turn->frame,
                          .dialect = dialect,
                          .message = reading->message,
                          .state = state,
                          .pool = turn->pool,
                          .facts = &reading->facts };

    if (!datapoints)
        datapoints = g_array_new(FALSE, FALSE, sizeof(dp_value_t));
    if (datapoints->len > 0)
        g_array_set_size(datapoints, 0);
    reading->facts = (facts_t){ .datapoints = datapoints };
    if (reading->message)
        payload_decode(&payload);
}

static bool
can_send(const message_t *message, sender_t speaker)
{
    return message->sender == speaker || message->sender == SENDER_UNKNOWN || speaker == SENDER_UNKNOWN;
}

void
reading_try(const turn_t *turn, const dialect_t *dialect, const link_state_t *state, sender_t speaker,
            reading_t *reading)
{
    const GArray *messages = dialect->messages[turn->frame.command];
    const message_t *first = NULL;

    reading->speaker = speaker;
    reading->is_guess = false;
    reading->message = NULL;
    for (unsigned i = 0; messages && i < messages->len; i++) {
        const message_t *message = &g_array_index(messages, message_t, i);

        if (first && message->sub.length < first->sub.length)
            break;
        if (!can_send(message, speaker) || !dialect_selects(dialect, message, &turn->frame))
            continue;
        reading->message = message;
        run(turn, dialect, state, reading);
        if (reading->facts.fits)
            return;
        first = first ? first : message;
    }
    if (!first || reading->message != first) {
        reading->message = first;
        run(turn, dialect, state, reading);
    }
}

const message_t *
reading_guess(const turn_t *turn, const dialect_t *dialect, sender_t speaker)
{
    const GArray *messages = dialect->messages[turn->frame.command];

    for (unsigned i = 0; messages && i < messages->len; i++) {
        const message_t *message = &g_array_index(messages, message_t, i);

        if (can_send(message, speaker) && dialect_selects(dialect, message, &turn->frame))
            return message;
    }
    return NULL;
}
