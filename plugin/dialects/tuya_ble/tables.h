/* The tables that Tuya BLE's commands are divided into.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/dialect.h"

enum {
    TUYA_BLE_ID_LENGTH = 8
};

extern const decoder_table_t tuya_ble_update;
extern const decoder_table_t tuya_ble_radio;
