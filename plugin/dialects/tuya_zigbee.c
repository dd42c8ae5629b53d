/* Tuya's Zigbee protocol, whose header has a sequence number.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/dialects.h"
#include "payloads/datapoints.h"

// clang-format off
static const command_t commands[] = {
    { .code = 0x04, .name = "Set datapoints", .initiator = SENDER_MODULE, .role = ROLE_WRITE,
      .request = DECODER(decode_datapoints) },
};
// clang-format on

static const limits_t limits = { 0 };

dialect_t dialect_tuya_zigbee = {
    .name = "tuya_zigbee",
    .title = "Tuya Zigbee",
    COMMANDS(commands),
    .limits = &limits,
    .shape = SHAPE_TUYA_SEQUENCED,
};
