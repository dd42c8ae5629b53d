/* Follows a link's start-up through its records.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/handshake.h"

/* A waiting module asks every 1 to 3 s, and a content one sends a heartbeat every 10 s or more. */
static const int64_t shortest_hurried_ns = 500000000;
static const int64_t longest_hurried_ns = 5000000000;

static void
find_steps(handshake_t *handshake, const dialect_t *dialect)
{
    for (unsigned i = dialect->rows->len; i-- > 0;) {
        const command_t *row = dialect->rows->pdata[i];

        if (row->role > ROLE_NONE && row->role <= ROLE_QUERY)
            handshake->commands[row->role] = row;
    }
    /* Where heartbeats only fill silences, start-up does not wait for one. */
    const command_t *heartbeat = handshake->commands[ROLE_HEARTBEAT];
    if (heartbeat && (heartbeat->reply_optional || dialect->limits->heartbeat_when_quiet))
        handshake->commands[ROLE_HEARTBEAT] = NULL;
}

role_t
handshake_step_after(const handshake_t *handshake, role_t step)
{
    while (++step <= ROLE_QUERY) {
        if (handshake->commands[step])
            return step;
    }
    return ROLE_NONE;
}

bool
handshake_got_through(const handshake_t *handshake, const attempt_t *attempt)
{
    return attempt->furthest >= ROLE_NETWORK ||
           attempt->has_other_traffic[handshake->heard[SENDER_MODULE] ? SENDER_MODULE : SENDER_MCU];
}

static void
note_first(uint32_t *first, const frame_record_t *record)
{
    *first = *first ? *first : record->number;
}

static bool
is_malformed(const frame_record_t *reply)
{
    if (reply->kind != RECORD_FRAME)
        return reply->kind != RECORD_CUT;
    return record_has_fault(reply, FAULT_BAD_LENGTH) ||
           (record_has_role(reply, ROLE_PRODUCT, true) && !reply->state->product_id);
}

static void
follow_reply(step_t *step, const frame_record_t *reply)
{
    note_first(is_malformed(reply) ? &step->malformed_in : &step->answered_in, reply);
}

static void
follow_request(step_t *step, const frame_record_t *record)
{
    int64_t gap = record->time_ns - step->last_asked_ns;
    bool is_hurried = step->requests > 0 && record->is_timed && gap >= shortest_hurried_ns && gap <= longest_hurried_ns;

    step->requests++;
    step->hurried = is_hurried ? step->hurried + 1 : 0;
    step->last_asked_ns = record->time_ns;
    step->is_overdue |= record_has_fault(record, FAULT_NO_RESPONSE);
    note_first(&step->asked_in, record);
    if (record->response && !record->message->command->reply.exists)
        note_first(&step->answered_in, record->response);
    else if (record->response && record->response->number < record->number)
        follow_reply(step, record->response);
}

static void
follow(handshake_t *handshake, const frame_record_t *record)
{
    attempt_t *attempt = &handshake->latest;
    role_t role = record->message->command->role;

    if (role > ROLE_QUERY || !handshake->commands[role]) {
        attempt->has_other_traffic[record->sender] |= record->kind == RECORD_FRAME;
        return;
    }
    if (record_has_role(record, ROLE_PRODUCT, false) && handshake_got_through(handshake, attempt)) {
        handshake->completed = *attempt;
        *attempt = (attempt_t){ 0 };
    }

    step_t *step = &attempt->steps[role];
    if (record->message->is_reply)
        follow_reply(step, record);
    else
        follow_request(step, record);
    attempt->mcu_started |= record->mcu_started;
    if (role > attempt->furthest) {
        attempt->furthest = role;
        attempt->reached_ns = record->time_ns;
    }
}

void
handshake_follow(handshake_t *handshake, const dialect_t *dialect, const frame_record_t *const *records, unsigned count)
{
    *handshake = (handshake_t){ 0 };
    find_steps(handshake, dialect);
    for (unsigned i = 0; i < count; i++) {
        if (!records[i]->message || records[i]->framing != dialect->framing)
            continue;
        handshake->heard[records[i]->sender] = true;
        follow(handshake, records[i]);
    }
}
