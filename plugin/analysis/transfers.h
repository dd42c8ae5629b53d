/* Follows transfers from start to end, and the version that the MCU gives after an update.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/assembly.h"

/* Starts as zeros. */
typedef struct {
    assembly_t *latest[2][2]; /* by whether it is a file, and whether the MCU sends it */

    /* The last update, until the MCU gives a version */
    const transfer_t *update;
    const char *old_version;
    int64_t update_time_ns;
    bool version_is_due;
    bool restart_is_due;
} transfers_t;

void transfers_take_turn(transfers_t *transfers, turn_t *turn);
void transfers_stop_clock(transfers_t *transfers);

/* Whether the MCU has an update to start. */
bool transfers_await_restart(const transfers_t *transfers);
