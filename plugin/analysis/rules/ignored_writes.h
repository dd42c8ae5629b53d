/* Finds writes that the MCU ignores, or echoes with their bytes swapped.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/context.h"

/* Starts as zeros. */
typedef struct {
    wmem_map_t *by_id;
    struct watched_datapoint *waiting; /* a list of those whose change is due */
} ignored_writes_t;

/* After writes_add_frame(), which gives the frame its samples. */
void ignored_writes_add_frame(ignored_writes_t *writes, const frame_context_t *context);
void ignored_writes_check_time(ignored_writes_t *writes, const frame_context_t *context);
void ignored_writes_forget(ignored_writes_t *writes);
