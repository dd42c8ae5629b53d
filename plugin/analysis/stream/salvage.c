/* Finds the datapoints that are whole in a frame that a logger cut.
 *
 * Only the dialect's decoder knows where a datapoint ends. So it is given ever shorter starts of the payload, until
 * one fits.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/stream/salvage.h"

#include "payloads/message.h"

enum {
    MAX_SEARCHED = 256 /* payload bytes; it bounds the time, and loggers cut sooner */
};

static bool
carries_datapoints(const message_t *message)
{
    return message && (message->command->role == ROLE_REPORT || message->command->role == ROLE_WRITE);
}

wmem_array_t *
salvage_datapoints(const frame_context_t *context, const link_state_t *state)
{
    const message_t *message = context->candidate.message;
    wire_frame_t start = context->frame;

    /* A frame that is one byte short may have lost that byte anywhere. */
    if (!carries_datapoints(message) || start.length == start.declared_length)
        return NULL;

    for (start.length = MIN(start.length, MAX_SEARCHED); start.length > message->sub.length; start.length--) {
        decode_result_t decoded = { 0 };

        start.declared_length = start.length;
        payload_decode(&(payload_t){ .frame = &start,
                                     .dialect = state->dialect,
                                     .message = message,
                                     .state = state,
                                     .pool = context->pool,
                                     .decoded = &decoded });
        if (!decoded.datapoints)
            return NULL;
        if (decoded.fits && !decoded.findings)
            return decoded.datapoints;
    }
    return NULL;
}
