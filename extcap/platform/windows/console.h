/* The console: UTF-8 in both directions, whatever its code page.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "platform/windows/win32.h"

bool console_is(HANDLE file);

/* A pipe that gives the typed lines as UTF-8, and ends at Ctrl-Z; or NULL. */
HANDLE console_open_lines(void);
