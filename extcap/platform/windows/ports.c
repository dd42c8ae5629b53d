/* COM ports.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "platform/windows/handle.h"

#include <mmsystem.h>

enum {
    /* The usual 4 KiB last for 14 ms at 3 Mbaud. */
    DRIVER_BUFFER_BYTES = 256 * 1024
};

static const char device_prefix[] = "\\\\.\\";

/* libserialport takes long to learn that a port is absent, and the other wire would wait for it. */
char *
platform_resolve_port(const char *path)
{
    const char *name = g_str_has_prefix(path, device_prefix) ? path + strlen(device_prefix) : path;
    g_autofree wchar_t *wide = win32_wide(name);
    wchar_t target[MAX_PATH];

    if (*name && QueryDosDeviceW(wide, target, G_N_ELEMENTS(target)))
        return g_ascii_strup(name, -1);
    SetLastError(ERROR_FILE_NOT_FOUND);
    return NULL;
}

/* Returns the number of bytes that wait, or -1 once the adapter is gone. */
static int64_t
count_waiting(HANDLE port)
{
    DWORD errors;
    COMSTAT status;

    return ClearCommError(port, &errors, &status) ? (int64_t)status.cbInQue : -1;
}

static bool
port_is_ready(HANDLE port)
{
    return count_waiting(port) != 0;
}

/* Windows opens a port for one program alone, so there is nothing to lock. */
handle_t *
platform_claim_port(struct sp_port *port)
{
    handle_t handle = { .is_borrowed = true, .is_ready = port_is_ready };
    COMMTIMEOUTS at_once = { .ReadIntervalTimeout = MAXDWORD };

    sp_get_port_handle(port, (void *)&handle.file);
    SetupComm(handle.file, DRIVER_BUFFER_BYTES, DRIVER_BUFFER_BYTES);
    /* Otherwise each sleep lasts 16 ms, which can put a reply ahead of its request. */
    timeBeginPeriod(1);
    return SetCommTimeouts(handle.file, &at_once) ? g_memdup2(&handle, sizeof handle) : NULL;
}

/* libserialport has turned off all that would drop or replace such a byte. */
void
platform_keep_damaged_bytes(handle_t *handle G_GNUC_UNUSED)
{
}

/* sp_nonblocking_read() fails if the driver finishes a moment later, which would look like a lost port. */
int
platform_read_port(handle_t *handle, uint8_t *bytes, size_t capacity)
{
    int64_t waiting = count_waiting(handle->file);

    if (waiting <= 0)
        return (int)waiting;

    OVERLAPPED read = { .hEvent = CreateEventW(NULL, TRUE, FALSE, NULL) };
    DWORD length = (DWORD)MIN((size_t)waiting, capacity);
    bool has_begun = ReadFile(handle->file, bytes, length, NULL, &read) || GetLastError() == ERROR_IO_PENDING;
    bool succeeded = has_begun && GetOverlappedResult(handle->file, &read, &length, TRUE);

    CloseHandle(read.hEvent);
    return succeeded ? (int)length : -1;
}

/* Opening a port that another program has fails, and that tells enough. */
char *
platform_find_reader(const char *device G_GNUC_UNUSED)
{
    return NULL;
}

char *
platform_explain_port_error(const char *path, int code)
{
    if (!win32_is_device(path) && g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return g_strdup_printf("%s is a file; pick a port from 'mculink ports', or read it with 'mculink import'",
                               path);
    if (code == ERROR_FILE_NOT_FOUND || code == ERROR_PATH_NOT_FOUND)
        return g_strdup_printf("%s does not exist; plug the adapter in, pick one from 'mculink ports', or see in "
                               "Device Manager whether it lacks a driver",
                               path);
    if (code == ERROR_ACCESS_DENIED || code == ERROR_SHARING_VIOLATION || code == ERROR_BUSY)
        return g_strdup_printf("%s is busy; close the program that is using it", path);

    g_autofree char *cause = g_win32_error_message(code);
    if (g_str_has_suffix(cause, "."))
        cause[strlen(cause) - 1] = '\0';
    return g_strdup_printf("cannot open %s: %s; pick a port from 'mculink ports'", path, cause);
}

/* Device Manager's "USB-SERIAL CH340 (COM5)", which libserialport hands over in the system's code page. */
char *
platform_driver_description(const struct sp_port *port)
{
    const char *friendly_name = sp_get_port_description(port);
    char *text = friendly_name ? g_locale_to_utf8(friendly_name, -1, NULL, NULL, NULL) : NULL;
    g_autofree char *own_name = g_strdup_printf("(%s)", sp_get_port_name(port));

    if (text && g_str_has_suffix(text, own_name))
        text[strlen(text) - strlen(own_name)] = '\0';
    return text;
}

/* Windows gives an adapter that has a serial number the same COM number each time, so that name is stable itself. */
char *
platform_stable_name(const struct sp_port *port G_GNUC_UNUSED)
{
    return NULL;
}

char *
platform_device_of(const char *stable_name)
{
    return platform_resolve_port(stable_name);
}
