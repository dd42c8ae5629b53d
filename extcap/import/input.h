/* Reads one file or pipe into its log, without ever blocking, and follows a file as it grows.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/log.h"
#include "platform/platform.h"

typedef struct {
    char *path;
    char *name, *short_name; /* for messages, and for the names of interfaces */
    handle_t *handle;
    bool is_file, is_session, follows, ended;
    uint64_t position;
    int64_t last_read_us, last_tick_us;
    log_t *log;
    const log_packet_t *next; /* set it to NULL to take the packet */
    uint8_t buffer[LOG_MAX_FEED];
} input_t;

/* `path` is "-" for standard input. `options` is borrowed. */
input_t *input_open(const char *path, bool follow, const levels_options_t *options, GError **error);
void input_close(input_t *input);

/* Whether bytes may come later: it is a pipe, or a file that is followed. */
bool input_is_live(const input_t *input);

/* The next packet if one is ready. */
const log_packet_t *input_peek(input_t *input);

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
