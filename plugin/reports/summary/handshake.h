/* How far start-up got, and what was due next.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/wiring.h"

typedef enum {
    HANDSHAKE_NOT_JUDGED,
    HANDSHAKE_MISSED, /* the capture shows only a link that was running already */
    HANDSHAKE_COMPLETE,
    HANDSHAKE_AWAITS_MCU,    /* the furthest step has no valid reply */
    HANDSHAKE_AWAITS_MODULE, /* it has one, and the next step has not come */
} handshake_outcome_t;

typedef struct {
    handshake_outcome_t outcome;
    bool is_stuck;                     /* and not just cut off by the capture's end */
    uint32_t done_in[HANDSHAKE_STEPS]; /* the frame that shows each step done, or 0 */
    role_t furthest;
    handshake_step_t step;           /* the furthest */
    const command_t *command, *next; /* of that step and of the one after it; either may be NULL */
    verdict_t verdict;
} handshake_summary_t;

handshake_summary_t handshake_summarise(const link_records_t *link, const wiring_summary_t *wiring);

/* For programs: "not_judged", "missed", "complete", "unfinished" or "stuck". */
const char *handshake_name(const handshake_summary_t *handshake);
