/* Chooses the dialect by weighing what each one makes of a frame.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/sender.h"
#include "dialects/dialects.h"

/* What a frame that the link's dialect accepts says against a rival that does not. */
typedef enum {
    OBJECTION_NONE,
    OBJECTION_DOUBT,  /* it is odd for the rival, or a step of the module's start-up */
    OBJECTION_MODULE, /* the rival cannot read it, and the module sent it */
    OBJECTION_MCU,
} objection_t;

/* Starts as zeros. */
typedef struct {
    unsigned frames_weighed;
    objection_t objections[DIALECT_COUNT]; /* the strongest so far, by place in the list */
    unsigned default_datapoint_frames;     /* up to the number that establishes the default dialect */
    bool has_claimed[DIALECT_COUNT];       /* one frame has spoken for it against the established default */
    const dialect_t *challenger;
    unsigned votes, frames_since_vote;
} detection_t;

typedef struct {
    const dialect_t *dialect;
    evidence_t evidence;
    bool refines; /* the frames so far were of this dialect too */
} choice_t;

/* The dialect that the preference, the capture or the header imposes; its `dialect` is NULL if none does. */
choice_t detection_imposed(const frame_context_t *context);

/* What to believe after this turn, which has been read in the link's present dialect.
 * It may use other readings, so `disturbed` tells whether the turn's datapoints need reading again. */
choice_t detection_weigh(detection_t *detection, const senders_t *senders, const frame_context_t *context,
                         const link_state_t *state, bool *disturbed);
