/* All that the program needs from the system beyond GLib and libserialport, for POSIX.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "system.h"

#include <glib-unix.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

static volatile sig_atomic_t stop_requested;
/* A signal that comes just before poll() must still wake it, so the handler writes to this pipe. */
static int stop_pipe[2] = { SYSTEM_NO_HANDLE, SYSTEM_NO_HANDLE };
static int watched_output = SYSTEM_NO_HANDLE;

void
system_init(void)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

static void
request_stop(int signal_number G_GNUC_UNUSED)
{
    int saved_errno = errno;

    if (!stop_requested) {
        G_GNUC_UNUSED ssize_t written = write(stop_pipe[1], "", 1);
    }
    stop_requested = true;
    errno = saved_errno;
}

void
system_catch_stop(void)
{
    static const int signals[] = { SIGTERM, SIGINT, SIGHUP };
    const struct sigaction action = { .sa_handler = request_stop, .sa_flags = SA_RESTART };

    if (!g_unix_open_pipe(stop_pipe, FD_CLOEXEC, NULL))
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++) {
        /* Under nohup, a hang-up is meant to be ignored. */
        if (signals[i] != SIGHUP || signal(SIGHUP, SIG_IGN) != SIG_IGN)
            sigaction(signals[i], &action, NULL);
    }
}

bool
system_stop_requested(void)
{
    return stop_requested;
}

void
system_watch_reader(FILE *output)
{
    watched_output = fileno(output);
}

unsigned
system_wait(const int *handles, size_t count, int timeout_ms)
{
    struct pollfd polled[SYSTEM_MAX_HANDLES + 2] = { 0 };
    unsigned ready = 0;

    g_assert(count <= SYSTEM_MAX_HANDLES);
    for (size_t i = 0; i < count; i++)
        polled[i] = (struct pollfd){ .fd = handles[i], .events = POLLIN };
    polled[count] = (struct pollfd){ .fd = watched_output };
    polled[count + 1] = (struct pollfd){ .fd = stop_pipe[0], .events = POLLIN };

    if (poll(polled, count + 2, timeout_ms) <= 0)
        return 0;
    if (polled[count].revents & (POLLERR | POLLHUP))
        stop_requested = true;
    for (size_t i = 0; i < count; i++)
        ready |= polled[i].revents ? 1U << i : 0;
    return ready;
}

bool
system_is_terminal(FILE *file)
{
    return isatty(fileno(file));
}

void
system_truncate(FILE *file, int64_t length)
{
    G_GNUC_UNUSED int status = ftruncate(fileno(file), (off_t)length);
}
