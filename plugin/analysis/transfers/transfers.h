/* Follows transfers from start to end, and the version that the MCU gives after an update.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/transfers/assembly.h"

/* Starts as zeros. */
typedef struct {
    assembly_t *latest[2][2]; /* by whether it is a file, and whether the MCU sends it */
    unsigned unanswered_starts;

    /* The last update, until the MCU gives a version */
    const transfer_t *update;
    const char *old_version;
    int64_t update_time_ns;
    frame_record_t *stale_version; /* the frame that was blamed for the old one, or NULL */
    bool version_is_due;
    bool mcu_has_restarted;
} transfers_t;

/* Returns whether this frame ends an update of the MCU. */
bool transfers_add_frame(transfers_t *transfers, const frame_context_t *context);
void transfers_check_time(transfers_t *transfers, const frame_context_t *context);
void transfers_stop_clock(transfers_t *transfers);

/* Whether a transfer is open, or the version after an update is awaited. */
bool transfers_are_under_way(const transfers_t *transfers);
