/* How far a link's start-up has got. The start-up rule writes this, and the summary reads it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/dialect.h"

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
    int64_t last_asked_ns;
} handshake_step_t;

/* One start-up. Each product query after one that got through begins another. */
typedef struct {
    handshake_step_t steps[HANDSHAKE_STEPS];
    role_t furthest;    /* the step, or ROLE_NONE */
    int64_t reached_ns; /* when that was */
    bool mcu_started;
    bool has_other_traffic[SENDER_COUNT];
} handshake_attempt_t;

typedef struct {
    const dialect_t *dialect;
    const command_t *commands[HANDSHAKE_STEPS]; /* NULL for what is no step in this dialect */
    handshake_attempt_t latest;
    handshake_attempt_t completed; /* the last one before it that got through */
    bool heard[SENDER_COUNT];
} handshake_t;

/* Whether the module has accepted the MCU. MCUs report unasked, so theirs count only without the module's wire. */
static inline bool
handshake_got_through(const handshake_t *handshake, const handshake_attempt_t *attempt)
{
    sender_t witness = handshake->heard[SENDER_MODULE] ? SENDER_MODULE : SENDER_MCU;

    return attempt->furthest >= ROLE_NETWORK || attempt->has_other_traffic[witness];
}
