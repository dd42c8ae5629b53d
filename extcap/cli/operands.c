/* Makes one capture of a command's operands, by importing them if they are none.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/operands.h"

#include <errno.h>
#include <glib/gstdio.h>

#include "cli/level_options.h"
#include "import/diagnosis.h"
#include "import/import.h"
#include "platform/platform.h"

void
operands_clear(operands_t *operands)
{
    g_autoptr(GDir) folder = operands->folder ? g_dir_open(operands->folder, 0, NULL) : NULL;

    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *path = g_build_filename(operands->folder, name, NULL);
        g_unlink(path);
    }
    g_clear_pointer(&folder, g_dir_close);
    if (operands->folder)
        g_rmdir(operands->folder);
    g_free(operands->folder);
    g_free(operands->capture);
}

/* Wireshark reads a capture that was compressed with gzip as it is. */
static bool
is_capture(const char *path)
{
    FILE *file = g_fopen(path, "rb");
    sample_t sample = { 0 };

    if (!file)
        return false;
    sample.length = fread(sample.bytes, 1, sizeof sample.bytes, file);
    fclose(file);
    return sample_is_capture(&sample) || (strstr(path, ".pcap") && memcmp(sample.bytes, "\x1f\x8b", 2) == 0);
}

static bool
copy_to_end(handle_t *input, FILE *output)
{
    uint8_t bytes[4096];

    for (gssize length; (length = platform_read(input, bytes, sizeof bytes)) != 0;) {
        if (length < 0 && errno != EAGAIN && errno != EINTR)
            return false;
        if (length < 0)
            platform_wait(&input, 1, PLATFORM_FOREVER);
        else if (fwrite(bytes, 1, (size_t)length, output) != (size_t)length)
            return false;
    }
    return true;
}

/* A pipe can be read only once, and it must be looked at to tell a capture from a log. Returns a file's path. */
static char *
as_file(const operands_t *operands, const char *path, const char *copy_name, GError **error)
{
    if (!g_str_equal(path, "-") && !platform_is_special_file(path))
        return g_strdup(path);
    if (g_str_equal(path, "-") && platform_is_terminal(stdin))
        fprintf(stderr, "mculink: paste the hex or the log, then press %s\n", platform_end_of_input_keys());

    g_autofree char *copy = g_build_filename(operands->folder, copy_name, NULL);
    handle_t *input = platform_open_input(path);
    FILE *output = input ? g_fopen(copy, "wb") : NULL;
    bool copied = output && copy_to_end(input, output);
    int cause = errno;

    copied &= output && fclose(output) == 0;
    platform_close(input);
    if (!copied)
        fail(error, FAILURE_USAGE, "cannot read %s: %s", path, g_strerror(cause));
    return copied ? g_steal_pointer(&copy) : NULL;
}

static bool
import_files(operands_t *operands, const import_settings_t *settings, GError **error)
{
    g_autofree char *base = g_path_get_basename(settings->paths[0]);
    g_autofree char *name = g_strconcat(base, ".pcapng", NULL);

    operands->capture = g_build_filename(operands->folder, name, NULL);

    g_autoptr(output_t) output = output_new(operands->capture);
    return import_run(settings, output, error);
}

/* A pipe's copy is gone by the time that the message is read, so it must name what the user gave. */
static void
name_original(GError *error, const char *copy, const char *given)
{
    GString *message = g_string_new(error->message);

    g_string_replace(message, copy, g_str_equal(given, "-") ? "standard input" : given, 1);
    g_free(error->message);
    error->message = g_string_free(message, FALSE);
}

bool
operands_to_capture(operands_t *operands, const job_t *job, GError **error)
{
    const char *const *given = (const char *const *)job->operands;
    levels_options_t levels;

    if (!level_options_read(job->options, &levels, error))
        return false;
    if (!given[1] && !platform_is_special_file(given[0]) && is_capture(given[0])) {
        operands->capture = g_canonicalize_filename(given[0], NULL);
        return true;
    }
    if (!(operands->folder = g_dir_make_tmp("mculink-XXXXXX", error)))
        return false;

    g_autofree char *first = as_file(operands, given[0], "input", error);
    g_autofree char *second = first && given[1] ? as_file(operands, given[1], "input2", error) : NULL;
    if (!first || (given[1] && !second))
        return false;
    if (second && (is_capture(first) || is_capture(second)))
        return fail(error, FAILURE_USAGE, "a capture holds both wires, so give it alone; FILE2 is for a second log");
    if (is_capture(first)) {
        operands->capture = g_steal_pointer(&first);
        return true;
    }
    if (import_files(operands, &(import_settings_t){ .paths = { first, second }, .levels = levels }, error))
        return true;
    name_original(*error, first, given[0]);
    if (second)
        name_original(*error, second, given[1]);
    return false;
}
