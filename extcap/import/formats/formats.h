/* The list of readers. A new tool is one file in this folder and one name here.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/text/reader.h"

/* Where two could take a line, the earlier one does. */
// clang-format off
#define FOR_EACH_READER(X) \
    X(sigrok) \
    X(hexdump) \
    X(saleae_levels) \
    X(hex_table) \
    X(saleae) \
    X(esphome) \
    X(esphome_2019) \
    X(esphome_uart) \
    X(tasmota) \
    X(openbeken) \
    X(tuya_mcu_analyzer) \
    X(sscom) \
    X(uartassist) \
    X(xcom) \
    X(realterm)
// clang-format on

#define DECLARE_READER(name) extern const reader_t name##_reader;
FOR_EACH_READER(DECLARE_READER)

#define LIST_READER(name) &name##_reader,
