/* What a path names on Windows.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "platform/windows/handle.h"

enum {
    LONGEST_PATH = 32768
};

bool
platform_is_special_file(const char *path)
{
    return win32_is_device(path) || g_file_test(path, G_FILE_TEST_IS_DIR);
}

static bool
are_one_file(HANDLE first, HANDLE second)
{
    BY_HANDLE_FILE_INFORMATION one, other;

    if (GetFileType(first) != FILE_TYPE_DISK || GetFileType(second) != FILE_TYPE_DISK)
        return false;
    if (!GetFileInformationByHandle(first, &one) || !GetFileInformationByHandle(second, &other))
        return false;
    return one.dwVolumeSerialNumber == other.dwVolumeSerialNumber && one.nFileIndexHigh == other.nFileIndexHigh &&
           one.nFileIndexLow == other.nFileIndexLow;
}

/* Returns NULL for a device too. */
static HANDLE
open_to_ask(const char *path)
{
    return win32_is_device(path) ? NULL : win32_open(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING);
}

bool
platform_is_same_file(const handle_t *handle, const char *path)
{
    if (g_str_equal(path, "-"))
        return are_one_file(handle->file, GetStdHandle(STD_OUTPUT_HANDLE));

    HANDLE file = open_to_ask(path);
    if (!file)
        return false;

    bool is_same = are_one_file(handle->file, file);
    CloseHandle(file);
    return is_same;
}

char *
platform_resolve(const char *path)
{
    HANDLE file = open_to_ask(path);

    if (!file)
        return NULL;

    g_autofree wchar_t *resolved = g_new(wchar_t, LONGEST_PATH);
    DWORD length = GetFinalPathNameByHandleW(file, resolved, LONGEST_PATH, FILE_NAME_NORMALIZED);
    win32_set_errno();
    CloseHandle(file);
    return length > 0 && length < LONGEST_PATH ? g_utf16_to_utf8(resolved, -1, NULL, NULL, NULL) : NULL;
}
