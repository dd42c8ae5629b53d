/* Runs an import from its inputs to its capture.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/import.h"

#include <inttypes.h>

#include "failure.h"
#include "import/merger.h"
#include "import/transcript.h"
#include "pcapng/temp_file.h"
#include "platform/platform.h"

enum {
    POLL_MS = 50,
    UNTIMED_PACE_US = 100000,
    PROGRESS_US = 500000,
    MEGABYTE = 1000000,
};

typedef struct {
    const import_settings_t *settings;
    merger_t merger;
    temp_file_t *temp_file;
    transcript_t *transcript; /* NULL until the first packet, so that a failure writes nothing */
    bool is_live, shows_progress;
    int64_t progress_due_us;
    int64_t replayed_ns, replayed_at_us; /* the last packet's time, and when it was due */
} import_t;

static void
import_clear(import_t *import)
{
    g_clear_pointer(&import->transcript, transcript_free);
    g_clear_pointer(&import->temp_file, temp_file_free);
    for (size_t i = 0; i < import->merger.count; i++)
        input_close(import->merger.tracks[i].input);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(import_t, import_clear)

static bool
add_input(import_t *import, const char *path, const output_t *output, GError **error)
{
    input_t *input = input_open(path, import->settings->follow, &import->settings->levels, error);

    if (!input)
        return false;
    import->merger.tracks[import->merger.count++].input = input;
    import->is_live |= input_is_live(input);
    return !platform_is_same_file(input->handle, output->path) ||
           fail(error, FAILURE_USAGE, "the output would overwrite the input, %s; give -w another file", input->name);
}

static bool
open_all(import_t *import, output_t *output, GError **error)
{
    const char *const *paths = import->settings->paths;

    if (g_strcmp0(paths[0], paths[1]) == 0)
        return fail(error, FAILURE_USAGE, "'%s' is given twice; the second file is the link's other wire", paths[0]);
    if (!add_input(import, paths[0], output, error) || (paths[1] && !add_input(import, paths[1], output, error)))
        return false;
    platform_catch_stop();
    import->temp_file = temp_file_new(output, import->settings->for_wireshark, error);
    return import->temp_file != NULL;
}

static bool
begin_capture(import_t *import, GError **error)
{
    writer_t *writer = output_begin(temp_file_output(import->temp_file), import->settings->dialect, error);

    if (writer)
        import->transcript = transcript_new(writer, import->merger.count > 1);
    return writer != NULL;
}

static bool
flush(import_t *import, GError **error)
{
    if (!import->transcript)
        return true;
    if (!output_flush(temp_file_output(import->temp_file), error))
        return false;
    if (import->is_live && transcript_counts(import->transcript)->frames > 0)
        temp_file_show(import->temp_file);
    return true;
}

static int64_t
replay_pause_us(const import_t *import, const merged_packet_t *merged)
{
    if (merged->entry->time.timing == TIMING_NONE || merged->after_gap || import->replayed_ns == 0)
        return UNTIMED_PACE_US;
    return MAX(merged->time_ns - import->replayed_ns, 0) / 1000;
}

static bool
wait_until_due(import_t *import, const merged_packet_t *merged, GError **error)
{
    import->replayed_at_us += replay_pause_us(import, merged);
    import->replayed_ns = merged->entry->time.timing == TIMING_NONE ? 0 : MAX(import->replayed_ns, merged->time_ns);
    while (!platform_stop_requested()) {
        int64_t left_ms = (import->replayed_at_us - g_get_monotonic_time()) / 1000;

        if (left_ms <= 0)
            break;
        if (!flush(import, error))
            return false;
        platform_wait(NULL, 0, (int)MIN(left_ms, 60000));
    }
    return true;
}

static bool
write_ready(import_t *import, GError **error)
{
    merged_packet_t merged;

    while (merger_peek(&import->merger, &merged)) {
        if (!import->transcript && !begin_capture(import, error))
            return false;
        if (import->settings->replay && !wait_until_due(import, &merged, error))
            return false;
        if (platform_stop_requested() && (import->settings->replay || !import->is_live))
            break;
        transcript_add(import->transcript, merged.track->input->short_name, merged.entry, merged.time_ns,
                       merged.after_gap);
        merger_drop(&merged);
    }
    return flush(import, error);
}

static void
show_progress(import_t *import)
{
    uint64_t read = 0, size = 0;

    if (!import->shows_progress || g_get_monotonic_time() < import->progress_due_us)
        return;
    import->progress_due_us = g_get_monotonic_time() + PROGRESS_US;
    for (size_t i = 0; i < import->merger.count; i++) {
        read += import->merger.tracks[i].input->position;
        size += (uint64_t)MAX(platform_file_size(import->merger.tracks[i].input->handle), 0);
    }
    platform_clear_line();
    fprintf(stderr, "mculink: %" PRIu64 " MB read", read / MEGABYTE);
    if (!import->is_live && size > 0)
        fprintf(stderr, " (%" PRIu64 " %%)", MIN(100 * read / size, 100));
    fprintf(stderr, ", %" PRIu64 " frames", import->transcript ? transcript_counts(import->transcript)->frames : 0);
}

/* Reads each input that has run dry, and sleeps a little if none has anything. */
static bool
read_starved(import_t *import, size_t *starved, GError **error)
{
    handle_t *handles[MERGER_MAX_INPUTS];
    bool any_got = false;

    *starved = 0;
    for (size_t i = 0; i < import->merger.count; i++) {
        input_t *input = import->merger.tracks[i].input;
        bool got = false;

        if (!input_is_starved(input))
            continue;
        if (!input_read(input, &got, error) || (!input_peek(input) && !input_check(input, error)))
            return false;
        handles[(*starved)++] = input->ended ? NULL : input->handle;
        any_got |= got || input_peek(input);
    }
    if (*starved > 0 && !any_got)
        platform_wait(handles, *starved, POLL_MS);
    return true;
}

/* A stop is how a live import ends. For a file it is a failure, which must spare an earlier output. */
static bool
finish_stopped(import_t *import, GError **error)
{
    if (!import->is_live && !import->settings->replay && !import->settings->for_wireshark)
        return fail(error, FAILURE_RUN, "stopped before the end of the input");
    for (size_t i = 0; i < import->merger.count; i++)
        input_stop(import->merger.tracks[i].input);
    if (!write_ready(import, error))
        return false;
    if (import->settings->for_wireshark || (import->transcript && transcript_counts(import->transcript)->frames > 0))
        return true;
    return input_check(import->merger.tracks[0].input, error) &&
           (import->transcript || fail(error, FAILURE_RUN, "stopped before the first frame"));
}

static bool
copy_all(import_t *import, GError **error)
{
    size_t starved = 0;

    do {
        if (platform_stop_requested())
            return finish_stopped(import, error);
        if (!read_starved(import, &starved, error) || !write_ready(import, error))
            return false;
        show_progress(import);
    } while (starved > 0 || platform_stop_requested());
    for (size_t i = 0; i < import->merger.count; i++) {
        if (!input_check(import->merger.tracks[i].input, error))
            return false;
    }
    return true;
}

/* Wireshark's pipe is opened at once, since after a stop nobody would open its other end. */
static bool
serve_wireshark(import_t *import, GError **error)
{
    if (!begin_capture(import, error))
        return false;

    bool copied = copy_all(import, error);
    transcript_ensure_interface(import->transcript, import->merger.tracks[0].input->short_name);
    return copied;
}

static void
print_summary(const import_t *import)
{
    g_autofree char *summary = transcript_summary(import->transcript);

    fprintf(stderr, "mculink: %s\n", summary);
}

bool
import_run(const import_settings_t *settings, output_t *output, GError **error)
{
    int64_t start_us = g_get_monotonic_time();
    g_auto(import_t) import = { .settings = settings,
                                .shows_progress = !settings->for_wireshark && platform_is_terminal(stderr),
                                .progress_due_us = start_us + PROGRESS_US,
                                .replayed_at_us = start_us };

    if (!open_all(&import, output, error))
        return false;

    bool copied = settings->for_wireshark ? serve_wireshark(&import, error) : copy_all(&import, error);
    bool succeeded = copied && temp_file_publish(import.temp_file, error);
    if (import.shows_progress && import.progress_due_us > start_us + PROGRESS_US)
        platform_clear_line();
    if (!succeeded && error && *error)
        temp_file_rename_in(import.temp_file, *error);
    else if (succeeded && !settings->for_wireshark)
        print_summary(&import);
    return succeeded;
}
