/* The program as people call it: `mculink COMMAND ...`, --help and --version.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "cli/job.h"

/* `commands` ends with NULL. `words` is the command line as g_strdupv() returns it, and is changed. */
bool command_line_run(const cli_command_t *const *commands, char ***words, GError **error);
