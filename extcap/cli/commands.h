/* The program's commands for people and its interfaces for Wireshark. Each has a file in this folder.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "cli/job.h"

extern const cli_command_t ports_command;
extern const cli_command_t capture_command;
extern const cli_command_t import_command;
extern const cli_command_t open_command;
extern const cli_command_t check_command;
extern const cli_command_t datapoints_command;
extern const cli_command_t config_command;

extern const interface_t serial_interface;
extern const interface_t log_interface;
