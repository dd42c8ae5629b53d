/* Shows a frame's part in a transfer, and the image on the frame that completes it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "display/view.h"

void transfer_show(const view_t *view);

void transfer_tree_register(int proto);
