/* The rules on heartbeats and on how often the MCU reports.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/turn.h"

/* When something last happened; it is unset at first, and after its rule has fired. */
typedef struct {
    bool is_set;
    int64_t time_ns;
} moment_t;

/* Starts as zeros. */
typedef struct {
    moment_t heartbeat;        /* or whatever postpones the next one */
    moment_t answer;           /* the MCU's last sign of life */
    moment_t first_unanswered; /* heartbeat since then */
    unsigned unanswered;
    bool heartbeats_are_off;

    moment_t report;
    moment_t report_due_from; /* the last report, or when both sides were first heard */
    bool reports_are_awaited;
    uint32_t report_digest;
    bool report_is_invited; /* by a control command */
} liveness_t;

void liveness_take_turn(liveness_t *liveness, const turn_t *turn);
void liveness_check_time(liveness_t *liveness, const turn_t *turn);
void liveness_forget(liveness_t *liveness);
