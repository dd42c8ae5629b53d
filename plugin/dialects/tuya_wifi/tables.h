/* The tables that Tuya Wi-Fi's commands are divided into. Each is the parent of the one before.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/dialect.h"

extern const dialect_t tuya_wifi_services;
extern const dialect_t tuya_wifi_appliances;

void tuya_wifi_services_register(int proto);
void tuya_wifi_appliances_register(int proto);
