/* Follows a link's start-up through its records.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/record.h"

enum {
    HANDSHAKE_STEPS = ROLE_QUERY + 1
};

/* Frame numbers are of the first such frame, and 0 if there was none. */
typedef struct {
    unsigned requests;
    unsigned hurried; /* requests in a row at the pace of a module that is still waiting */
    uint32_t asked_in;
    uint32_t answered_in;
    uint32_t malformed_in; /* a reply that is damaged or malformed */
    bool is_overdue;
    int64_t last_asked_ns;
} step_t;

/* One start-up. */
typedef struct {
    step_t steps[HANDSHAKE_STEPS];
    role_t furthest;    /* the step, or ROLE_NONE */
    int64_t reached_ns; /* when that was */
    bool mcu_started;
    bool has_other_traffic[SENDER_COUNT];
} attempt_t;

typedef struct {
    const command_t *commands[HANDSHAKE_STEPS]; /* NULL for what is no step in this dialect */
    attempt_t latest;
    attempt_t completed; /* the last one before it that got through */
    bool heard[SENDER_COUNT];
} handshake_t;

void handshake_follow(handshake_t *handshake, const dialect_t *dialect, const frame_record_t *const *records,
                      unsigned count);

/* Whether the module has accepted the MCU. MCUs report unasked, so theirs count only without the module's wire. */
bool handshake_got_through(const handshake_t *handshake, const attempt_t *attempt);

/* The dialect's next step, or ROLE_NONE. */
role_t handshake_step_after(const handshake_t *handshake, role_t step);
