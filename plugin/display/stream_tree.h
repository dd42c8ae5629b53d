/* Shows what a wire carries besides whole frames, and how frames span packets.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "display/view.h"

/* The record's bytes: part of the packet, or joined from several. */
tvbuff_t *stream_record_bytes(tvbuff_t *packet, packet_info *pinfo, const frame_record_t *record);

void stream_show_fragments(const view_t *view);

void stream_show_noise(view_t *view);
void stream_show_disabled(view_t *view);
void stream_show_abandoned(view_t *view);
void stream_show_unfinished(view_t *view);
void stream_show_late_escape(view_t *view);
void stream_show_event(view_t *view);

void stream_tree_register(int proto);
