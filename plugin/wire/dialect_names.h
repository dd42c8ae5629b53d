/* The list of dialects, by the names that captures store. The plugin and the extcap both take it from here.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

/* One line for each. Where evidence is equal the earlier one wins, and the first of each framing is
 * that framing's default. */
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
    X(tuya_zigbee) \
    X(tuya_zigbee_lock)
// clang-format on
