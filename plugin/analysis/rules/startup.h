/* The one tracker of start-up. It judges the order of the steps and an MCU that starts again, and keeps the
 * handshake for the summary.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/context.h"

/* Starts as zeros. */
typedef struct {
    handshake_t handshake;
    bool mcu_has_answered, mcu_has_answered_heartbeat;
    bool is_watched;              /* the capture holds this start-up from its beginning */
    unsigned answered;            /* the steps since the MCU's start or its product info, as bits by role */
    uint32_t skipped;             /* the frame of a later step that came before any product query, or 0 */
    frame_record_t *out_of_order; /* the module's first request that did not wait for the product info, or NULL */
    unsigned resets;              /* of the module, each soon after the last */
    int64_t last_reset_ns;
    bool reset_was_asked; /* by the MCU, since the last start-up */
} startup_t;

/* From now on, an MCU that answers as if it had just started has not restarted. */
void startup_forget_mcu(startup_t *startup);

/* For a frame, whole or damaged. */
void startup_add_frame(startup_t *startup, const frame_context_t *context);
