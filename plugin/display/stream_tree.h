/* Shows what a wire carries besides whole frames, and how frames span packets.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "display/view.h"

/* The record's bytes: part of the packet, or joined from several. */
tvbuff_t *stream_record_bytes(tvbuff_t *packet, packet_info *pinfo, const frame_record_t *record);

void stream_show_fragments(const view_t *view);

/* A record without a header. */
void stream_show(const view_t *view);

extern const decoder_table_t stream_tree_table;
