/* Export Objects: the images that transfers carried.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/record.h"

/* Offers any image that ends in this record. Call it while the packet is being dissected. */
void export_offer(packet_info *pinfo, const frame_record_t *record);

void export_register(int proto);
