/* The calls of platform.h, for POSIX systems.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "platform/platform.h"

#include <fcntl.h>
#include <glib-unix.h>
#include <grp.h>
#include <locale.h>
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

enum {
    NO_DESCRIPTOR = -1
};

struct handle {
    int descriptor;
    bool is_borrowed;
    struct stat status;   /* when it was opened */
    struct sp_port *port; /* of a serial port */
};

static const char link_folder[] = "/dev/serial/by-id";

static volatile sig_atomic_t stop_requested;
/* A signal that comes just before poll() must still wake it, so the handler writes to this pipe. */
static int stop_pipe[2] = { NO_DESCRIPTOR, NO_DESCRIPTOR };
static int watched_output = NO_DESCRIPTOR;

char **
platform_init(char **argv)
{
    /* The character set only: numbers are read and written the same way everywhere. */
    setlocale(LC_CTYPE, "");
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    /* A capture in the background must not be suspended for looking for markers. */
    signal(SIGTTIN, SIG_IGN);
    return g_strdupv(argv);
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
platform_catch_stop(void)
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
platform_stop_requested(void)
{
    return stop_requested;
}

unsigned
platform_wait(handle_t *const *handles, size_t count, int timeout_ms)
{
    struct pollfd polled[PLATFORM_MAX_HANDLES + 2] = { 0 };
    unsigned ready = 0;

    g_assert(count <= PLATFORM_MAX_HANDLES);
    for (size_t i = 0; i < count; i++) {
        bool can_wait = handles[i] && !S_ISREG(handles[i]->status.st_mode);
        polled[i] = (struct pollfd){ .fd = can_wait ? handles[i]->descriptor : NO_DESCRIPTOR, .events = POLLIN };
    }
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

int64_t
platform_steady_time_us(void)
{
#ifdef CLOCK_BOOTTIME
    struct timespec now;

    if (clock_gettime(CLOCK_BOOTTIME, &now) == 0)
        return now.tv_sec * G_TIME_SPAN_SECOND + now.tv_nsec / 1000;
#endif
    return g_get_monotonic_time();
}

bool
platform_is_terminal(FILE *file)
{
    return isatty(fileno(file));
}

void
platform_clear_line(void)
{
    fputs("\r\033[K", stderr);
}

const char *
platform_end_of_input_keys(void)
{
    return "Ctrl-D";
}

char *
platform_find_program(const char *name)
{
    return g_find_program_in_path(name);
}

const char *
platform_install_advice(const char *name)
{
    if (g_str_equal(name, "mculink"))
        return "run ./quickstart again, and see 'tshark -G plugins'";
    return g_str_equal(name, "tshark") ? "install it, as with 'sudo apt-get install tshark'"
                                       : "install it, as with 'sudo apt-get install wireshark'";
}

run_result_t
platform_run(char **words)
{
    run_result_t result = { 0 };
    g_autoptr(GError) error = NULL;
    int status = 0;

    if (g_spawn_sync(NULL, words, NULL, G_SPAWN_DEFAULT, NULL, NULL, &result.output, &result.errors, &status, &error))
        result.succeeded = status == 0;
    else
        result = (run_result_t){ .output = g_strdup(""), .errors = g_strdup(error->message) };
    return result;
}

static handle_t *
handle_new(int descriptor, bool is_borrowed)
{
    handle_t handle = { .descriptor = descriptor, .is_borrowed = is_borrowed };

    return descriptor >= 0 && fstat(descriptor, &handle.status) == 0 ? g_memdup2(&handle, sizeof handle) : NULL;
}

handle_t *
platform_open_input(const char *path)
{
    return g_str_equal(path, "-") ? handle_new(STDIN_FILENO, true)
                                  : handle_new(open(path, O_RDONLY | O_CLOEXEC), false);
}

handle_t *
platform_open_pipe(const char *path, bool for_writing)
{
    int descriptor = open(path, O_CLOEXEC | (for_writing ? O_WRONLY : O_RDONLY | O_NONBLOCK));

    if (descriptor >= 0)
        fcntl(descriptor, F_SETFL, O_NONBLOCK);
    return handle_new(descriptor, false);
}

void
platform_write(handle_t *handle, const uint8_t *bytes, size_t length)
{
    G_GNUC_UNUSED ssize_t written = write(handle->descriptor, bytes, length);
}

void
platform_close(handle_t *handle)
{
    if (handle && !handle->is_borrowed)
        close(handle->descriptor);
    g_free(handle);
}

gssize
platform_read(handle_t *handle, uint8_t *bytes, size_t capacity)
{
    if (S_ISREG(handle->status.st_mode) || platform_wait(&handle, 1, 0))
        return read(handle->descriptor, bytes, capacity);
    errno = EAGAIN;
    return -1;
}

int64_t
platform_file_size(const handle_t *handle)
{
    struct stat status;

    return fstat(handle->descriptor, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : -1;
}

bool
platform_is_same_file(const handle_t *handle, const char *path)
{
    struct stat status;

    if ((g_str_equal(path, "-") ? fstat(STDOUT_FILENO, &status) : stat(path, &status)) != 0)
        return false;
    return status.st_dev == handle->status.st_dev && status.st_ino == handle->status.st_ino &&
           (S_ISREG(status.st_mode) || S_ISFIFO(status.st_mode));
}

FILE *
platform_open_output(const char *path)
{
    FILE *file = g_str_equal(path, "-") ? stdout : fopen(path, "wb");

    watched_output = file ? fileno(file) : NO_DESCRIPTOR;
    return file;
}

int
platform_output_error(void)
{
    return errno ? errno : EIO;
}

bool
platform_close_output(FILE *file, size_t torn_length)
{
    off_t end = lseek(fileno(file), 0, SEEK_CUR);

    if (torn_length > 0 && end >= (off_t)torn_length) {
        G_GNUC_UNUSED int status = ftruncate(fileno(file), end - (off_t)torn_length);
    }
    watched_output = NO_DESCRIPTOR;
    return fclose(file) == 0;
}

bool
platform_is_special_file(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0 && !S_ISREG(status.st_mode);
}

char *
platform_resolve(const char *path)
{
    char resolved[PATH_MAX];

    return g_strdup(realpath(path, resolved));
}

/* libserialport 0.1.1 follows no links. */
char *
platform_resolve_port(const char *path)
{
    return platform_resolve(path);
}

char *
platform_driver_description(const struct sp_port *port G_GNUC_UNUSED)
{
    return NULL;
}

/* The group that a user could join to read `path`, or NULL. */
static char *
group_with_access(const char *path)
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
platform_find_reader(const char *device)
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

handle_t *
platform_claim_port(struct sp_port *port)
{
    int handle = NO_DESCRIPTOR;

    sp_get_port_handle(port, &handle);
    if (flock(handle, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return NULL;
    ask_for_low_latency(handle);

    handle_t *claimed = handle_new(handle, true);
    if (claimed)
        claimed->port = port;
    return claimed;
}

/* libserialport sets IGNPAR, and an earlier program may have left INPCK on. Either can cost such bytes. */
void
platform_keep_damaged_bytes(handle_t *handle)
{
    const tcflag_t checks = IGNPAR | INPCK | PARMRK;
    struct termios settings;

    if (tcgetattr(handle->descriptor, &settings) != 0 || !(settings.c_iflag & checks))
        return;
    settings.c_iflag &= ~checks;
    tcsetattr(handle->descriptor, TCSANOW, &settings);
}

static bool
has_hung_up(const handle_t *handle)
{
    struct pollfd polled = { .fd = handle->descriptor, .events = POLLIN };

    return poll(&polled, 1, 0) > 0 && polled.revents & (POLLERR | POLLHUP | POLLNVAL);
}

int
platform_read_port(handle_t *handle, uint8_t *bytes, size_t capacity)
{
    int length = sp_nonblocking_read(handle->port, bytes, capacity);

    return length == 0 && has_hung_up(handle) ? -1 : length;
}

char *
platform_explain_port_error(const char *path, int code)
{
    if (code == ENOENT || code == ENODEV || code == ENXIO)
        return g_strdup_printf("%s does not exist; plug the adapter in, or pick one from 'mculink ports'", path);
    if (code == EBUSY || code == EWOULDBLOCK)
        return g_strdup_printf("%s is busy; close the program that is using it", path);
    if (code != EACCES)
        return g_strdup_printf("cannot open %s: %s; pick a port from 'mculink ports'", path, g_strerror(code));

    g_autofree char *group = group_with_access(path);
    if (!group)
        return g_strdup_printf("no permission to read %s; run 'sudo setfacl -m u:%s:r %s'", path, g_get_user_name(),
                               path);
    return g_strdup_printf("no permission to read %s; run 'sudo usermod -aG %s %s' and log in again", path, group,
                           g_get_user_name());
}

char *
platform_device_of(const char *stable_name)
{
    g_autofree char *target = g_file_read_link(stable_name, NULL);

    return target ? g_canonicalize_filename(target, link_folder) : NULL;
}

char *
platform_stable_name(const struct sp_port *port)
{
    /* Without a serial number, all adapters of one make compete for one link. */
    g_autoptr(GDir) folder = sp_get_port_usb_serial(port) ? g_dir_open(link_folder, 0, NULL) : NULL;

    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *link = g_build_filename(link_folder, name, NULL);
        g_autofree char *target = platform_device_of(link);

        if (g_strcmp0(target, sp_get_port_name(port)) == 0)
            return g_steal_pointer(&link);
    }
    return NULL;
}
