/* The Gizwits device serial protocol, v4.1.15: its command table.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/dialects.h"

// clang-format off
static const command_t commands[] = {
    { .code = 0x07, .reply_code = 0x08, .name = "Heartbeat", .initiator = SENDER_MODULE, .role = ROLE_HEARTBEAT,
      .request = EMPTY, .reply = EMPTY },
};
// clang-format on

static const limits_t limits = {
    .reply_ms = 200,
    .max_sends = 3,
    .heartbeat_ms = 55000,
    .heartbeat_when_quiet = true,
    .offline_heartbeats = 3,
    .report_min_ms = 6000,
    .report_max_ms = 600000,
};

dialect_t dialect_gizwits = {
    .name = "gizwits",
    .title = "Gizwits",
    COMMANDS(commands),
    .limits = &limits,
    .shape = SHAPE_GIZWITS,
    .pairs_by_sequence = true,
};
