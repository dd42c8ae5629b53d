/* Shows a frame, whole or damaged: its dialect, header, payload and checksum.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "display/view.h"

void frame_show(view_t *view);

void frame_tree_register(int proto);
