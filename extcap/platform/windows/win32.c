/* Windows' own types, texts and error codes, as the files of this folder need them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "platform/windows/win32.h"

#include <errno.h>

static const struct {
    DWORD code;
    int cause;
} causes[] = {
    { ERROR_FILE_NOT_FOUND, ENOENT }, { ERROR_PATH_NOT_FOUND, ENOENT }, { ERROR_INVALID_DRIVE, ENOENT },
    { ERROR_BAD_NETPATH, ENOENT },    { ERROR_INVALID_NAME, EINVAL },   { ERROR_FILENAME_EXCED_RANGE, ENAMETOOLONG },
    { ERROR_ACCESS_DENIED, EACCES },  { ERROR_WRITE_PROTECT, EROFS },   { ERROR_SHARING_VIOLATION, EBUSY },
    { ERROR_LOCK_VIOLATION, EBUSY },  { ERROR_PIPE_BUSY, EBUSY },       { ERROR_DISK_FULL, ENOSPC },
};

wchar_t *
win32_wide(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    return g_utf8_to_utf16(valid, -1, NULL, NULL, NULL);
}

void
win32_set_errno(void)
{
    DWORD code = GetLastError();

    errno = EIO;
    for (size_t i = 0; i < G_N_ELEMENTS(causes); i++) {
        if (causes[i].code == code)
            errno = causes[i].cause;
    }
}

bool
win32_is_closed_pipe(DWORD code)
{
    return code == ERROR_BROKEN_PIPE || code == ERROR_NO_DATA || code == ERROR_PIPE_NOT_CONNECTED;
}

bool
win32_is_device(const char *path)
{
    g_autofree wchar_t *wide = win32_wide(path);
    wchar_t full[MAX_PATH];
    DWORD length = GetFullPathNameW(wide, G_N_ELEMENTS(full), full, NULL);

    return length > 0 && length < G_N_ELEMENTS(full) && wcsncmp(full, L"\\\\.\\", 4) == 0;
}

HANDLE
win32_open(const char *path, DWORD access, DWORD disposition)
{
    g_autofree wchar_t *wide = win32_wide(path);
    HANDLE file = CreateFileW(wide, access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL, disposition,
                              FILE_ATTRIBUTE_NORMAL, NULL);

    if (file != INVALID_HANDLE_VALUE)
        return file;
    win32_set_errno();

    /* Windows says of a folder only that access is denied. */
    int cause = errno;
    errno = cause == EACCES && !win32_is_device(path) && g_file_test(path, G_FILE_TEST_IS_DIR) ? EISDIR : cause;
    return NULL;
}
