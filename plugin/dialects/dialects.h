/* The list of dialects.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/dialect.h"

/* One line for each. Where evidence is equal the earlier one wins, and the first of each header shape is
 * that shape's default. */
// clang-format off
#define FOR_EACH_DIALECT(X) \
    X(tuya_wifi) \
    X(fairland) \
    X(quectel_v1) \
    X(quectel_v2) \
    X(tuya_cat1) \
    X(tuya_lowpower) \
    X(tuya_ble) \
    X(gizwits) \
    X(tuya_zigbee)
// clang-format on

#define DECLARE_DIALECT(name) extern dialect_t dialect_##name;
FOR_EACH_DIALECT(DECLARE_DIALECT)

#define PLACE_DIALECT(name) DIALECT_PLACE_##name,
enum {
    FOR_EACH_DIALECT(PLACE_DIALECT) DIALECT_COUNT
};

/* The commands of most 55 AA dialects: a parent, and no dialect of its own. */
extern const dialect_t tuya_common;

extern dialect_t *const dialects[];
extern const unsigned dialect_count;

const dialect_t *dialect_default(shape_id_t shape);

/* Registers each dialect as a protocol. */
void dialects_register(void);
