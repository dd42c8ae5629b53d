/* Offers a packet's datapoints as a filter in its right-click menu.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "compat.h"

/* Adds a datapoint to the filter of the packet that is being shown. */
void datapoint_filter_add(packet_info *pinfo, uint16_t id);

void datapoint_filter_register(int proto);
