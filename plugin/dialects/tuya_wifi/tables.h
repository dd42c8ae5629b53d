/* The tables that Tuya Wi-Fi's commands are divided into.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/dialect.h"

extern const decoder_table_t tuya_wifi_services;
extern const decoder_table_t tuya_wifi_appliances;
extern const decoder_table_t tuya_wifi_files;
