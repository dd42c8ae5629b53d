/* All that the program needs from the system beyond GLib and libserialport, for POSIX.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "system.h"

#include <glib-unix.h>
#include <grp.h>
#include <poll.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>
#ifdef __linux__
#include <linux/serial.h>
#endif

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

/* Requests often come in pairs, so only a later one means that the program is stuck on its output. */
static void
request_stop(int signal_number G_GNUC_UNUSED)
{
    static volatile time_t first_request;
    int saved_errno = errno;

    if (!first_request) {
        first_request = time(NULL);
        G_GNUC_UNUSED ssize_t written = write(stop_pipe[1], "", 1);
    } else if (time(NULL) - first_request > 1) {
        _exit(EXIT_FAILURE);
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
system_unwrite(FILE *file, size_t length)
{
    off_t end = lseek(fileno(file), 0, SEEK_CUR);

    if (length > 0 && end >= (off_t)length) {
        G_GNUC_UNUSED int status = ftruncate(fileno(file), end - (off_t)length);
    }
}

char *
system_resolve(const char *path)
{
    char resolved[PATH_MAX];

    return g_strdup(realpath(path, resolved));
}

char *
system_group_with_access(const char *path)
{
    struct stat status;

    if (stat(path, &status) != 0 || !(status.st_mode & S_IRGRP) || status.st_gid == 0)
        return NULL;

    const struct group *group = getgrgid(status.st_gid);
    return group ? g_strdup(group->gr_name) : NULL;
}

/* The permissions of a link in /proc/PID/fd are the mode in which the file was opened. */
static bool
process_reads(const char *process, const char *device)
{
    g_autofree char *folder_path = g_build_filename("/proc", process, "fd", NULL);
    g_autoptr(GDir) folder = g_dir_open(folder_path, 0, NULL);
    struct stat status;

    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *link = g_build_filename(folder_path, name, NULL);
        g_autofree char *target = g_file_read_link(link, NULL);

        if (g_strcmp0(target, device) == 0 && lstat(link, &status) == 0 && status.st_mode & S_IRUSR)
            return true;
    }
    return false;
}

/* A simulator keeps both ends of its pseudo-terminal open, and takes nothing from this one. */
static bool
process_provides(const char *process, const char *device)
{
    return g_str_has_prefix(device, "/dev/pts/") &&
           (process_reads(process, "/dev/ptmx") || process_reads(process, "/dev/pts/ptmx"));
}

/* Many terminal programs take no lock. Where there is no /proc, only the locks tell. */
char *
system_find_reader(const char *device)
{
    g_autoptr(GDir) processes = g_dir_open("/proc", 0, NULL);

    for (const char *process; processes && (process = g_dir_read_name(processes));) {
        g_autofree char *name_path = g_build_filename("/proc", process, "comm", NULL);
        g_autofree char *name = NULL;

        if (g_ascii_isdigit(*process) && process_reads(process, device) && !process_provides(process, device) &&
            g_file_get_contents(name_path, &name, NULL, NULL))
            return g_strdup_printf("%s (process %s)", g_strchomp(name), process);
    }
    return NULL;
}

/* An FTDI adapter otherwise holds bytes for 16 ms, which can put a reply ahead of its request. */
static void
ask_for_low_latency(int handle G_GNUC_UNUSED)
{
#ifdef __linux__
    struct serial_struct driver;

    if (ioctl(handle, TIOCGSERIAL, &driver) == 0) {
        driver.flags |= ASYNC_LOW_LATENCY;
        ioctl(handle, TIOCSSERIAL, &driver);
    }
#endif
}

bool
system_claim_port(int handle)
{
    struct termios settings;

    if (flock(handle, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return false;
    /* If an earlier program left this check on, bytes with a framing or parity error would vanish. */
    if (tcgetattr(handle, &settings) == 0 && settings.c_iflag & INPCK) {
        settings.c_iflag &= ~(tcflag_t)INPCK;
        tcsetattr(handle, TCSANOW, &settings);
    }
    ask_for_low_latency(handle);
    return true;
}

bool
system_has_hung_up(int handle)
{
    struct pollfd polled = { .fd = handle, .events = POLLIN };

    return poll(&polled, 1, 0) > 0 && polled.revents & (POLLERR | POLLHUP | POLLNVAL);
}
