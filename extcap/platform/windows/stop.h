/* The request to stop, which the console or a reader that has left may make.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "platform/windows/win32.h"

/* Any thread may call it. */
void stop_request(void);

/* Sleeps, and returns early, with true, once a stop is requested. */
bool stop_wait(DWORD milliseconds);
