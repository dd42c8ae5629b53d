/* The two ways to open a log: `mculink import`, and the interface mculink-log in Wireshark.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "job.h"

extern const cli_command_t import_command;
extern const interface_t log_interface;
