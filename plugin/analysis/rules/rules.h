/* Gives each frame of a session to every rule, once its dialect and sender are settled.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/rules/ignored_writes.h"
#include "analysis/rules/liveness.h"
#include "analysis/rules/pairing.h"
#include "analysis/rules/restart.h"
#include "analysis/rules/startup.h"
#include "analysis/rules/writes.h"
#include "analysis/transfers/transfers.h"

/* Starts as zeros. */
typedef struct {
    bool heard[SENDER_COUNT];
    int64_t last_time_ns;
    unsigned lost_ports;
    bool module_sleeps;
    pairing_t pairing;
    writes_t writes;
    ignored_writes_t ignored_writes;
    liveness_t liveness;
    restart_t restart;
    startup_t startup;
    transfers_t transfers;
} rules_t;

/* `before` is the link's state before this record. */
void rules_add_record(rules_t *rules, frame_context_t *context, const link_state_t *before);
