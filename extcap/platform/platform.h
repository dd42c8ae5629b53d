/* Every call that differs between systems. A port to another system implements this header.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <glib.h>
#include <libserialport.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum {
    PLATFORM_FOREVER = -1,
    PLATFORM_MAX_HANDLES = 4,
};

#ifdef _WIN32
#define PLATFORM_EXAMPLE_PORT "COM5"
#else
#define PLATFORM_EXAMPLE_PORT "/dev/ttyUSB0"
#endif

/* Something to read and to wait on: a file, a pipe or a serial port. */
typedef struct handle handle_t;

/* The process */

/* Returns the command line, to be freed with g_strfreev(). From now on the terminal shows any text, and a closed
 * pipe or a file size limit fails a write instead of killing the program. */
char **platform_init(char **argv);

/* From now on a request to stop, such as Ctrl-C, only sets platform_stop_requested().
 * Another one, two seconds later, ends the program at once. */
void platform_catch_stop(void);
bool platform_stop_requested(void);

/* Sleeps until a handle has bytes or has ended, a stop is requested, or the time is up. Bit n of the result stands
 * for handles[n]. A regular file or NULL is never ready. */
unsigned platform_wait(handle_t *const *handles, size_t count, int timeout_ms);

/* In microseconds from any start. Nobody can set it, and it goes on while the computer sleeps. */
int64_t platform_steady_time_us(void);

bool platform_is_terminal(FILE *file);

/* Empties the terminal's line that standard error has begun, and goes back to its start. */
void platform_clear_line(void);

/* The path without links, to be freed with g_free(); or NULL, with errno set. */
char *platform_resolve(const char *path);

/* "Ctrl-D" */
const char *platform_end_of_input_keys(void);

/* Other programs */

/* Of "tshark" or "wireshark", to be freed with g_free(); or NULL. */
char *platform_find_program(const char *name);

/* How to get one of those, or "mculink" for the plugin, as the end of a sentence. */
const char *platform_install_advice(const char *name);

typedef struct {
    bool succeeded;
    char *output, *errors;
} run_result_t;

static inline void
run_result_clear(run_result_t *result)
{
    g_free(result->output);
    g_free(result->errors);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(run_result_t, run_result_clear)

/* Runs a program to its end, without input. Neither text of the result is NULL. */
run_result_t platform_run(char **words);

/* Input. A call that fails sets errno. */

/* `path` is "-" for standard input. */
handle_t *platform_open_input(const char *path);
void platform_close(handle_t *handle);

/* Never waits. Returns the number of bytes, 0 at the end, or -1; errno is EAGAIN if nothing has come yet. */
gssize platform_read(handle_t *handle, uint8_t *bytes, size_t capacity);

/* The size that a regular file has now, or -1 for anything else. */
int64_t platform_file_size(const handle_t *handle);

/* Whether `path`, which is "-" for standard output, names the same file or pipe. */
bool platform_is_same_file(const handle_t *handle, const char *path);

/* One of Wireshark's control pipes. Opening one to write waits for its reader. */
handle_t *platform_open_pipe(const char *path, bool for_writing);

/* Never waits: a message for which the pipe has no room is dropped. */
void platform_write(handle_t *handle, const uint8_t *bytes, size_t length);

/* Output */

/* `path` is "-" for standard output. platform_wait() takes it as a request to stop when its reader leaves. */
FILE *platform_open_output(const char *path);

/* The errno value for a write to the output that has just failed. It is EPIPE if the reader has left. */
int platform_output_error(void);

/* First takes back the last `torn_length` bytes, where the output is a regular file. */
bool platform_close_output(FILE *file, size_t torn_length);

/* Whether something other than a regular file has this name, such as a pipe or a device. */
bool platform_is_special_file(const char *path);

/* Serial ports */

/* The device that a user's name for a port stands for, to be freed with g_free(); or NULL, with the reason in
 * sp_last_error_code(). */
char *platform_resolve_port(const char *path);

/* What the system calls the adapter, if that says more than its USB strings. Free it with g_free(). */
char *platform_driver_description(const struct sp_port *port);

/* Locks an open port, and asks its driver for every byte without delay. Fails if another program has claimed it.
 * Close the handle before the port. */
handle_t *platform_claim_port(struct sp_port *port);

/* Call it after each change of settings, so that a byte with a framing or parity error is still delivered. */
void platform_keep_damaged_bytes(handle_t *handle);

/* Never waits. Returns the number of bytes, which may be 0, or a negative number once the adapter is gone. */
int platform_read_port(handle_t *handle, uint8_t *bytes, size_t capacity);

/* A process that is seen to read `device`, as in "minicom (process 12)", to be freed with g_free(); or NULL. */
char *platform_find_reader(const char *device);

/* The cause and the fix, for a code from sp_last_error_code(). Free it with g_free(). */
char *platform_explain_port_error(const char *path, int code);

/* A name that follows this very adapter when it is plugged in again, and the device that such a name stands for
 * now. Each is NULL if there is none, and is to be freed with g_free(). */
char *platform_stable_name(const struct sp_port *port);
char *platform_device_of(const char *stable_name);
