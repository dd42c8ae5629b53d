/* Gives each frame of a session to every rule, once its dialect and sender are settled.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/history.h"
#include "analysis/liveness.h"
#include "analysis/pairing.h"
#include "analysis/restart.h"
#include "analysis/startup.h"
#include "analysis/transfers.h"

/* Starts as zeros. */
typedef struct {
    bool heard[SENDER_COUNT];
    int64_t last_time_ns;
    pairing_t pairing;
    history_t history;
    liveness_t liveness;
    restart_t restart;
    startup_t startup;
    transfers_t transfers;
} rules_t;

/* For a frame, whole or damaged. `before` is the link's state before it. */
void rules_add_frame(rules_t *rules, frame_context_t *context, const link_state_t *before);

/* For bytes that are no frame: they say nothing, but show that time has passed. */
void rules_pass_time(rules_t *rules, frame_context_t *context);

void rules_stop_clocks(rules_t *rules);
