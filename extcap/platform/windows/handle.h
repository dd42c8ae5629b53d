/* What the platform's opaque handle holds on Windows.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "platform/platform.h"
#include "platform/windows/win32.h"

struct handle {
    HANDLE file;
    bool is_borrowed;
    /* Whether a read would return at once, with bytes, the end or an error. NULL for a regular file. */
    bool (*is_ready)(HANDLE file);
};
