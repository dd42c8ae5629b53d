/* Turns a wire's bytes into records: frames, damaged frames, noise and events. It knows no dialect.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/context.h"

typedef void (*stream_sink_t)(frame_context_t *context);

/* Gives the sink each record that the chunk completes. Bytes that wait for a later chunk get a record too. */
void stream_add_chunk(wire_t *wire, const chunk_t *chunk, packet_info *pinfo, stream_sink_t sink);
