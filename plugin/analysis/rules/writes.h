/* Remembers each datapoint's last value, and links a write to the report that confirms it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/context.h"

/* Starts as zeros. */
typedef struct {
    wmem_map_t *by_id;
} writes_t;

void writes_add_frame(writes_t *writes, frame_context_t *context);
