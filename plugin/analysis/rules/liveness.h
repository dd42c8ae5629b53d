/* The rules on heartbeats and on how often the MCU reports.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/context.h"

/* When something last happened; it is unset at first, and after its rule has fired. */
typedef struct {
    bool is_set;
    int64_t time_ns;
} stopwatch_t;

/* Starts as zeros. */
typedef struct {
    stopwatch_t frame;            /* any */
    stopwatch_t heartbeat;        /* or whatever postpones the next one */
    stopwatch_t answer;           /* the MCU's last sign of life */
    stopwatch_t first_unanswered; /* heartbeat since then */
    unsigned unanswered;
    bool heartbeats_are_off;

    stopwatch_t report; /* the last that the limit on the rate applies to */
    stopwatch_t periodic_report;
    stopwatch_t report_due_from; /* the last report, or when both sides were first heard */
    bool reports_are_awaited;
    uint32_t report_digest, status_digest; /* of the last report, and of its payload alone */
    unsigned invited_reports;              /* by control commands */
} liveness_t;

void liveness_add_frame(liveness_t *liveness, const frame_context_t *context);
void liveness_check_time(liveness_t *liveness, const frame_context_t *context);
void liveness_forget(liveness_t *liveness);
