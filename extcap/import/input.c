/* Reads one file or pipe into its log, without ever blocking, and follows a file as it grows.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/input.h"

#include <errno.h>

#include "failure.h"
#include "import/formats/sigrok_session.h"

#define TICK_US (PACKETIZER_IDLE_MS * G_TIME_SPAN_MILLISECOND)

static bool
fail_to_read(const input_t *input, int cause, GError **error)
{
    return fail(error, FAILURE_RUN, "cannot read %s: %s", input->name, g_strerror(cause));
}

input_t *
input_open(const char *path, bool follow, const levels_options_t *options, GError **error)
{
    input_t *input = g_new0(input_t, 1);
    bool is_standard = g_str_equal(path, "-");

    input->path = g_strdup(path);
    input->name = is_standard ? g_strdup("standard input") : g_filename_display_name(path);
    input->short_name = is_standard ? g_strdup("stdin") : g_filename_display_basename(path);
    input->log = log_new(options);
    input->last_read_us = input->last_tick_us = g_get_monotonic_time();
    input->handle = platform_open_input(path);
    if (!input->handle) {
        fail_to_read(input, errno, error);
        g_clear_pointer(&input, input_close);
        return NULL;
    }
    input->is_file = platform_file_size(input->handle) >= 0;
    input->follows = follow && input->is_file;
    return input;
}

void
input_close(input_t *input)
{
    platform_close(input->handle);
    log_free(input->log);
    g_free(input->path);
    g_free(input->name);
    g_free(input->short_name);
    g_free(input);
}

bool
input_is_live(const input_t *input)
{
    return input->follows || !input->is_file;
}

const log_packet_t *
input_peek(input_t *input)
{
    if (!input->next)
        input->next = log_next(input->log);
    return input->next;
}

bool
input_is_starved(input_t *input)
{
    return !input_peek(input) && !input->ended;
}

bool
input_is_silent(const input_t *input)
{
    return input_is_live(input) && input->last_tick_us - input->last_read_us >= TICK_US;
}

void
input_stop(input_t *input)
{
    if (!input->ended)
        log_end(input->log);
    input->ended = true;
}

/* A log that was emptied, or replaced under its name, is read again from its start. */
static void
follow_rotation(input_t *input)
{
    if (g_str_equal(input->path, "-") || platform_is_special_file(input->path))
        return;
    if (platform_is_same_file(input->handle, input->path) &&
        platform_file_size(input->handle) >= (int64_t)input->position)
        return;

    handle_t *handle = platform_open_input(input->path);
    if (!handle)
        return;
    platform_close(input->handle);
    input->handle = handle;
    input->position = 0;
}

static void
tick_if_due(input_t *input)
{
    int64_t now_us = g_get_monotonic_time();

    if (now_us - input->last_tick_us < TICK_US)
        return;
    input->last_tick_us = now_us;
    log_tick(input->log);
}

static bool
read_session(input_t *input, GError **error)
{
    double progress;

    if (!log_read_session(input->log, &progress, error)) {
        g_prefix_error(error, "%s ", input->name);
        return false;
    }
    input->position = (uint64_t)(progress * (double)platform_file_size(input->handle));
    if (progress == 1)
        input_stop(input);
    return true;
}

/* An archive's list of members is at its end, so it can be neither piped nor followed. */
static bool
open_session(input_t *input, GError **error)
{
    if (!input->is_file || g_str_equal(input->path, "-"))
        return fail(error, FAILURE_RUN, "%s is a ZIP archive, such as a sigrok session; give it as a file",
                    input->name);
    input->follows = false;
    input->is_session = log_open_session(input->log, input->path, error);
    if (!input->is_session)
        g_prefix_error(error, "%s ", input->name);
    return input->is_session;
}

static bool
read_stream(input_t *input, bool *got, GError **error)
{
    gssize length = platform_read(input->handle, input->buffer, sizeof input->buffer);

    if (length < 0 && errno != EINTR && errno != EAGAIN)
        return fail_to_read(input, errno, error);
    *got = length > 0 || (length == 0 && !input->follows);
    if (length > 0 && input->position == 0 && sigrok_session_may_start(input->buffer, (size_t)length))
        return open_session(input, error);
    if (length > 0) {
        input->position += (uint64_t)length;
        input->last_read_us = g_get_monotonic_time();
        log_feed(input->log, input->buffer, (size_t)length);
    } else if (*got) {
        input_stop(input);
    } else {
        if (input->follows)
            follow_rotation(input);
        tick_if_due(input);
    }
    return true;
}

bool
input_read(input_t *input, bool *got, GError **error)
{
    *got = true;
    return input->is_session ? read_session(input, error) : read_stream(input, got, error);
}

bool
input_check(const input_t *input, GError **error)
{
    g_autofree char *complaint = log_complaint(input->log);

    return !complaint || fail(error, FAILURE_RUN, "%s %s", input->name, complaint);
}
