/* The rules on start-up: the order of its steps, and an MCU that starts again.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/context.h"

/* Starts as zeros. */
typedef struct {
    bool mcu_has_answered;
    bool is_watched;              /* the capture holds this handshake from its beginning */
    unsigned done;                /* its steps that have been answered, as bits by role */
    uint32_t skipped;             /* the frame of a later step that came before any product query, or 0 */
    frame_record_t *out_of_order; /* the module's first request that did not wait for the product info, or NULL */
} startup_t;

void startup_add_frame(startup_t *startup, const frame_context_t *context);
