/* All that the program needs from the system beyond GLib and libserialport; a port rewrites system.c alone.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum {
    SYSTEM_FOREVER = -1,
    SYSTEM_NO_HANDLE = -1,
    SYSTEM_MAX_HANDLES = 4,
};

/* From now on a closed pipe or a file size limit fails a write instead of killing the program. */
void system_init(void);

/* From now on a request to stop (SIGTERM, SIGINT, SIGHUP) only sets system_stop_requested().
 * Another one, two seconds later, ends the program at once. */
void system_catch_stop(void);
bool system_stop_requested(void);

/* Makes system_wait() take it as a request to stop when nobody reads `output` any more. */
void system_watch_reader(FILE *output);

/* Sleeps until a handle has bytes or has ended, a stop is requested, or the time is up.
 * Bit n of the result stands for handles[n]. */
unsigned system_wait(const int *handles, size_t count, int timeout_ms);

bool system_is_terminal(FILE *file);

/* Takes back the last `length` bytes written to a regular file, and does nothing to any other. */
void system_unwrite(FILE *file, size_t length);

/* The path without links, to be freed with g_free(); or NULL, with errno set. */
char *system_resolve(const char *path);

/* The group that a user could join to read `path`, to be freed with g_free(); or NULL. */
char *system_group_with_access(const char *path);

/* A process that is seen to read `device`, as in "minicom (process 12)", to be freed with g_free(); or NULL.
 */
char *system_find_reader(const char *device);

/* Locks an open port, and asks its driver for every byte without delay.
 * Fails, with errno set, if another program has claimed it. */
bool system_claim_port(int handle);

bool system_has_hung_up(int handle);
