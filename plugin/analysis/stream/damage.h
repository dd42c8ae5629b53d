/* Tells what kind of damage or noise a span is, where its bytes show that.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/context.h"

/* For every span of a wire, in order. The record has its kind. */
void damage_examine(const frame_context_t *context, const span_t *span);

/* For a frame that was joined from several packets. `first_ns` is the time of the first. */
void damage_examine_pause(const frame_context_t *context, int64_t first_ns);
