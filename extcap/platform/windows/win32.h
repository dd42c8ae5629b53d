/* Windows' own types, texts and error codes, as the files of this folder need them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <glib.h>
#include <stdbool.h>

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

/* Free it with g_free(). Bytes that are not UTF-8 are replaced. */
wchar_t *win32_wide(const char *text);

/* Sets errno from GetLastError(). */
void win32_set_errno(void);
bool win32_is_closed_pipe(DWORD code);

/* Whether `path` names a device or a pipe, such as NUL, COM5 or \\.\pipe\name. It is not opened to find out, because
 * Wireshark's pipes take only one connection. */
bool win32_is_device(const char *path);

/* Others may go on writing, renaming and deleting the file, as on POSIX. Returns NULL and sets errno if it fails. */
HANDLE win32_open(const char *path, DWORD access, DWORD disposition);
