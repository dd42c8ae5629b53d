/* Chooses the carrier of a packet.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "carriers/carrier.h"

static inline const carrier_t *
carrier_of(const packet_info *pinfo)
{
    return pinfo->ptype == PT_TCP || pinfo->ptype == PT_UDP ? &network_carrier : &serial_carrier;
}
