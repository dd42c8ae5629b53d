/* The commands that Tuya Wi-Fi, Tuya Cat.1, Fairland and Quectel have in common.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/dialect.h"

extern const decoder_table_t tuya_common;
