/* Chooses a session's dialect from what each dialect makes of its frames.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/identify/sender.h"
#include "dialects/dialects.h"

/* The ways in which a frame can count against a dialect, from the gravest. */
typedef enum {
    MISFIT_MCU,    /* the dialect cannot read it, and the MCU sent it */
    MISFIT_MODULE, /* the same for the module */
    MISFIT_ODD,    /* the dialect can read it, but would hardly send it */
    MISFIT_KINDS
} misfit_t;

/* Starts as zeros. */
typedef struct {
    unsigned misfits[DIALECT_COUNT][MISFIT_KINDS]; /* by place in the list */
    uint8_t compared[256];                         /* frames of each command that every dialect has read */
    unsigned datapoint_frames;                     /* that the session's dialect has read */
    bool lookalike_is_ruled_out;
} detection_t;

/* Its `dialect` is NULL where there is nothing new. */
typedef struct {
    const dialect_t *dialect;
    evidence_t evidence;
    bool covers_past; /* the frames so far were of this dialect too */
} choice_t;

/* What the preference, the capture or the framing imposes. */
choice_t detection_imposed(const frame_context_t *context, const link_state_t *state);

/* The present dialect's look-alike, if nothing so far rules it out; else NULL. */
const dialect_t *detection_alternative(const detection_t *detection, const frame_context_t *context,
                                       const link_state_t *state);

/* What to believe after this frame, whose candidate is that of the present dialect. Only `detection` changes. */
choice_t detection_add_frame(detection_t *detection, const senders_t *senders, const frame_context_t *context,
                             const link_state_t *state);
