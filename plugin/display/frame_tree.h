/* Shows a frame, whole or damaged: its dialect, header, payload and checksum.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "display/view.h"

void frame_show(view_t *view);

extern const decoder_table_t frame_tree_table;
