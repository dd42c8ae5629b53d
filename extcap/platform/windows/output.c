/* Writing a capture on Windows, and noticing that its reader has left.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <errno.h>
#include <fcntl.h>
#include <io.h>

#include "platform/platform.h"
#include "platform/windows/stop.h"

#include <winternl.h>

enum {
    WATCH_MS = 200,
    PIPE_STATE_CONNECTED = 3, /* FILE_PIPE_CONNECTED_STATE, which only the driver kit's headers define */
};

/* There is one output at a time. */
static struct {
    GThread *thread;
    HANDLE is_closing;
} watch;

static HANDLE
handle_of(FILE *file)
{
    return (HANDLE)_get_osfhandle(_fileno(file));
}

/* No Win32 call tells this of a pipe's writing end, short of writing to it. */
static bool
reader_has_left(HANDLE pipe)
{
    FILE_PIPE_LOCAL_INFORMATION facts;
    IO_STATUS_BLOCK status;

    return NtQueryInformationFile(pipe, &status, &facts, sizeof facts, FilePipeLocalInformation) == 0 &&
           facts.NamedPipeState != PIPE_STATE_CONNECTED;
}

/* The question waits for any write that blocks, and the ports must be read meanwhile. So it has its own thread. */
static void *
watch_reader(void *pipe)
{
    while (WaitForSingleObject(watch.is_closing, WATCH_MS) == WAIT_TIMEOUT) {
        if (reader_has_left(pipe))
            stop_request();
    }
    return NULL;
}

static FILE *
create(const char *path)
{
    bool is_device = win32_is_device(path);
    /* A console or a COM port says what it is only to a reader, and neither must get a capture. */
    HANDLE file = is_device ? win32_open(path, GENERIC_READ | GENERIC_WRITE, OPEN_EXISTING) : NULL;

    if (!file)
        file = win32_open(path, GENERIC_WRITE | FILE_READ_ATTRIBUTES, is_device ? OPEN_EXISTING : CREATE_ALWAYS);
    return file ? _fdopen(_open_osfhandle((intptr_t)file, _O_WRONLY | _O_BINARY), "wb") : NULL;
}

FILE *
platform_open_output(const char *path)
{
    FILE *file = g_str_equal(path, "-") ? stdout : create(path);

    if (file && GetFileType(handle_of(file)) == FILE_TYPE_PIPE) {
        watch.is_closing = CreateEventW(NULL, TRUE, FALSE, NULL);
        watch.thread = g_thread_new("reader watch", watch_reader, handle_of(file));
    }
    return file;
}

/* The C runtime calls most kinds of closed pipe an invalid argument. */
int
platform_output_error(void)
{
    if (errno && win32_is_closed_pipe(_doserrno))
        return EPIPE;
    return errno ? errno : EIO;
}

bool
platform_close_output(FILE *file, size_t torn_length)
{
    HANDLE handle = handle_of(file);
    LARGE_INTEGER back = { .QuadPart = -(LONGLONG)torn_length };

    if (watch.thread) {
        SetEvent(watch.is_closing);
        g_thread_join(g_steal_pointer(&watch.thread));
        CloseHandle(watch.is_closing);
        /* Wireshark disconnects its pipe once the program has ended, which discards all that it has not read. */
        FlushFileBuffers(handle);
    } else if (torn_length > 0 && SetFilePointerEx(handle, back, NULL, FILE_CURRENT)) {
        SetEndOfFile(handle);
    }
    return (file == stdout ? fflush(file) : fclose(file)) == 0;
}
