/* Shows a frame's part in a transfer, and the image on the frame that completes it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "display/view.h"

void transfer_show(const view_t *view);

extern const decoder_table_t transfer_tree_table;
