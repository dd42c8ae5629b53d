/* What other dialects take from Tuya Wi-Fi besides its commands.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/dialect.h"

extern const limits_t tuya_wifi_limits;
extern const value_string tuya_wifi_network_states[];
extern const value_string tuya_wifi_pairing_modes[];
