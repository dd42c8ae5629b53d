/* Reading files and pipes on Windows, and waiting for them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <errno.h>

#include "platform/windows/console.h"
#include "platform/windows/handle.h"
#include "platform/windows/stop.h"

enum {
    /* Windows cannot wait on a pipe that was opened by someone else, so all handles are asked in turn. */
    POLL_MS = 2
};

static bool
pipe_is_ready(HANDLE pipe)
{
    DWORD waiting = 0;

    return !PeekNamedPipe(pipe, NULL, 0, NULL, &waiting, NULL) || waiting > 0;
}

static handle_t *
handle_new(HANDLE file, bool is_borrowed)
{
    handle_t handle = { file, is_borrowed, GetFileType(file) == FILE_TYPE_DISK ? NULL : pipe_is_ready };

    return g_memdup2(&handle, sizeof handle);
}

static handle_t *
open_path(const char *path, DWORD access)
{
    HANDLE file = win32_open(path, access, OPEN_EXISTING);

    return file ? handle_new(file, false) : NULL;
}

handle_t *
platform_open_input(const char *path)
{
    if (!g_str_equal(path, "-"))
        return open_path(path, GENERIC_READ);

    HANDLE standard = GetStdHandle(STD_INPUT_HANDLE);
    HANDLE file = console_is(standard) ? console_open_lines() : standard;
    if (file && file != INVALID_HANDLE_VALUE)
        return handle_new(file, file == standard);
    errno = EBADF;
    return NULL;
}

handle_t *
platform_open_pipe(const char *path, bool for_writing)
{
    handle_t *handle = open_path(path, for_writing ? GENERIC_WRITE : GENERIC_READ);
    DWORD mode = PIPE_NOWAIT;

    if (handle && for_writing)
        SetNamedPipeHandleState(handle->file, &mode, NULL, NULL);
    return handle;
}

void
platform_write(handle_t *handle, const uint8_t *bytes, size_t length)
{
    DWORD written;

    WriteFile(handle->file, bytes, (DWORD)length, &written, NULL);
}

void
platform_close(handle_t *handle)
{
    if (handle && !handle->is_borrowed)
        CloseHandle(handle->file);
    g_free(handle);
}

gssize
platform_read(handle_t *handle, uint8_t *bytes, size_t capacity)
{
    DWORD length = 0;

    if (handle->is_ready && !handle->is_ready(handle->file)) {
        errno = EAGAIN;
        return -1;
    }
    if (ReadFile(handle->file, bytes, (DWORD)MIN(capacity, MAXDWORD), &length, NULL))
        return length;
    if (win32_is_closed_pipe(GetLastError()) || GetLastError() == ERROR_HANDLE_EOF)
        return 0;
    win32_set_errno();
    return -1;
}

int64_t
platform_steady_time_us(void)
{
    return g_get_monotonic_time();
}

unsigned
platform_wait(handle_t *const *handles, size_t count, int timeout_ms)
{
    int64_t start_us = platform_steady_time_us();

    for (;;) {
        int64_t waited_ms = (platform_steady_time_us() - start_us) / G_TIME_SPAN_MILLISECOND;
        int64_t rest_ms = timeout_ms == PLATFORM_FOREVER ? INT_MAX : timeout_ms - waited_ms;
        unsigned ready = 0;

        for (size_t i = 0; i < count; i++) {
            if (!handles[i] || !handles[i]->is_ready)
                continue;
            ready |= handles[i]->is_ready(handles[i]->file) ? 1U << i : 0;
            rest_ms = MIN(rest_ms, POLL_MS);
        }
        if (ready || rest_ms <= 0 || stop_wait((DWORD)rest_ms))
            return ready;
    }
}

int64_t
platform_file_size(const handle_t *handle)
{
    LARGE_INTEGER size;

    return !handle->is_ready && GetFileSizeEx(handle->file, &size) ? size.QuadPart : -1;
}
