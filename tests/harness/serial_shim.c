/* A preload library that lets the real libserialport take a pseudo-terminal for a serial port.
 *
 * It moves the folders that describe serial ports under $MCULINK_TEST_ROOT, and supplies what a
 * pseudo-terminal lacks: modem lines, a character size and parity. Bytes never pass through it. It can also move
 * the clocks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#undef _FORTIFY_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#define REAL(function) ((__typeof__(&function##_shim))dlsym(RTLD_NEXT, #function))
#define MOVED(path) moved(path, (char[PATH_MAX]){ 0 })

/* Declares FUNCTION_shim under the symbol FUNCTION, clear of the C library's own declaration. */
#define SHIM(result, function, ...)                                                                                    \
    __attribute__((visibility("default"))) result function##_shim(__VA_ARGS__) __asm__(#function);                     \
    result function##_shim(__VA_ARGS__)

static const char *
moved(const char *path, char *buffer)
{
    static const char *const folders[] = { "/sys/class/tty", "/dev/serial" };
    const char *root = getenv("MCULINK_TEST_ROOT");

    for (size_t i = 0; root && i < sizeof folders / sizeof *folders; i++) {
        if (strncmp(path, folders[i], strlen(folders[i])) == 0) {
            snprintf(buffer, PATH_MAX, "%s%s", root, path);
            return buffer;
        }
    }
    return path;
}

SHIM(int, lstat, const char *path, struct stat *status)
{
    return fstatat(AT_FDCWD, MOVED(path), status, AT_SYMLINK_NOFOLLOW);
}

SHIM(int, __lxstat, int version __attribute__((unused)), const char *path, struct stat *status)
{
    return lstat_shim(path, status);
}

SHIM(ssize_t, readlink, const char *path, char *target, size_t size)
{
    return readlinkat(AT_FDCWD, MOVED(path), target, size);
}

/* libserialport 0.1.2 lists only ports that resolve, and a port that is merely described has no device. */
SHIM(char *, __realpath_chk, const char *path, char *resolved, size_t size)
{
    char entry[PATH_MAX];
    struct stat status;

    snprintf(entry, sizeof entry, "/sys/class/tty/%s", basename(path));
    if (lstat_shim(entry, &status) != 0)
        return realpath(path, resolved);
    snprintf(resolved, size, "%s", path);
    return resolved;
}

SHIM(DIR *, opendir, const char *path)
{
    return REAL(opendir)(MOVED(path));
}

SHIM(FILE *, fopen, const char *path, const char *mode)
{
    return REAL(fopen)(MOVED(path), mode);
}

/* Linux passes the optional last argument of these two as it does a declared one. */
SHIM(int, open, const char *path, int flags, mode_t mode)
{
    return openat(AT_FDCWD, MOVED(path), flags, mode);
}

SHIM(int, ioctl, int handle, unsigned long request, int *argument)
{
    if (request == TIOCMGET)
        *argument = 0;
    if (request == TIOCMGET || request == TIOCMBIS || request == TIOCMBIC)
        return 0;
    return REAL(ioctl)(handle, request, argument);
}

/* The size of the file $MCULINK_TEST_CLOCK.NAME, less a day, is the number of seconds by which that clock is moved. */
static time_t
clock_offset(const char *name)
{
    const char *stem = getenv("MCULINK_TEST_CLOCK");
    char path[PATH_MAX];
    struct stat status;

    if (!stem)
        return 0;
    snprintf(path, sizeof path, "%s.%s", stem, name);
    return stat(path, &status) == 0 ? status.st_size - 86400 : 0;
}

SHIM(int, clock_gettime, clockid_t clock, struct timespec *now)
{
    static __typeof__(&clock_gettime_shim) real;

    if (!real)
        real = REAL(clock_gettime);

    int result = real(clock, now);

    if (clock == CLOCK_REALTIME)
        now->tv_sec += clock_offset("set");
    if (clock == CLOCK_REALTIME || clock == CLOCK_BOOTTIME)
        now->tv_sec += clock_offset("slept");
    return result;
}

/* Some versions of GLib read the time of day with this. */
SHIM(int, gettimeofday, struct timeval *time, void *zone __attribute__((unused)))
{
    struct timespec now;
    int result = clock_gettime_shim(CLOCK_REALTIME, &now);

    *time = (struct timeval){ now.tv_sec, now.tv_nsec / 1000 };
    return result;
}

/* Leaves the flags asked for where a test can read them. Like a driver that lacks a rate, it takes 50 baud
 * without complaint and runs at another. */
SHIM(int, tcsetattr, int handle, int when, const struct termios *asked)
{
    struct termios possible = *asked;
    FILE *record = fopen_shim("/dev/serial/cflag", "w");

    if (record) {
        fprintf(record, "%u\n", asked->c_cflag);
        fclose(record);
    }
    possible.c_cflag = (asked->c_cflag & ~(tcflag_t)PARENB) | CS8;
    if (cfgetospeed(asked) == B50)
        cfsetspeed(&possible, B9600);
    return REAL(tcsetattr)(handle, when, &possible);
}
