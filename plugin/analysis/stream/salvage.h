/* Finds the datapoints that are whole in a frame that a logger cut.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/context.h"

/* The context needs its candidate's message. Returns an array of dp_value_t, or NULL if there are none. */
wmem_array_t *salvage_datapoints(const frame_context_t *context, const link_state_t *state);
