/* Chooses the dialect by weighing what each one makes of a frame.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/sender.h"

/* Starts as zeros. */
typedef struct {
    unsigned frames_weighed;
    /* By place in the list: the dialects that did not accept a frame which the link's dialect did. */
    uint64_t doubted;   /* these cannot win with a frame that the link's dialect accepts too */
    uint64_t ruled_out; /* these could not even read it, and no single frame but a product info wins for them */
    const dialect_t *challenger;
    unsigned votes, frames_since_vote;
} detection_t;

typedef struct {
    const dialect_t *dialect;
    evidence_t evidence;
    bool refines; /* the frames so far were of this dialect too */
} choice_t;

/* The dialect that the preference, the capture or the header imposes; its `dialect` is NULL if none does. */
choice_t detection_imposed(const turn_t *turn);

/* What to believe after this turn, which has been read in the link's present dialect.
 * It may use other readings, so `disturbed` tells whether the turn's datapoints need reading again. */
choice_t detection_weigh(detection_t *detection, const senders_t *senders, const turn_t *turn,
                         const link_state_t *state, bool *disturbed);
