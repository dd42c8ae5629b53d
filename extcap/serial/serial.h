/* Live capture as users see it: the options, the two commands and the extcap interface.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "job.h"

extern const cli_command_t ports_command;
extern const cli_command_t capture_command;
extern const interface_t serial_interface;
