/* Reads one file or pipe into its log, without ever blocking, and follows a file as it grows.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/log.h"
#include "platform/platform.h"

typedef struct input input_t;

/* `path` is "-" for standard input. */
input_t *input_open(const char *path, bool follow, GError **error);
void input_close(input_t *input);

/* For messages, and for the names of interfaces. */
const char *input_name(const input_t *input);
const char *input_short_name(const input_t *input);

/* Whether writing to `path`, which is "-" for standard output, would change the input. */
bool input_is_same_file(const input_t *input, const char *path);

/* Whether bytes may come later: it is a pipe, or a file that is followed. */
bool input_is_live(const input_t *input);

/* What to wait on; NULL once it has ended. */
handle_t *input_handle(const input_t *input);

/* Of a file; `size` is 0 for a pipe. */
void input_progress(const input_t *input, uint64_t *read, uint64_t *size);

/* The next packet if one is ready. It stays the next until input_drop(). */
const log_packet_t *input_peek(input_t *input);
void input_drop(input_t *input);

/* Whether no packet is ready because more must be read first. */
bool input_is_starved(input_t *input);

/* Whether a live input has been silent for so long that the other should not wait for it. */
bool input_is_silent(const input_t *input);

/* Reads what is there; call it only when starved. `got` says whether anything came, be it only the end. */
bool input_read(input_t *input, bool *got, GError **error);

/* Ends the input where it is. */
void input_stop(input_t *input);

/* Fails, saying what the input holds instead, once it is sure that it gives no frame. */
bool input_check(const input_t *input, GError **error);
