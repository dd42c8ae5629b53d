/* Where the capture goes: a file, Wireshark's fifo, or standard output for "-".
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "pcapng/output.h"

#include <errno.h>

#include "failure.h"
#include "platform/platform.h"

output_t *
output_new(const char *path)
{
    output_t *output = g_new0(output_t, 1);

    output->path = g_strdup(path);
    return output;
}

void
output_free(output_t *output)
{
    output_close(output, NULL);
    writer_free(output->writer);
    g_free(output->path);
    g_free(output);
}

static bool
fail_to_write(const output_t *output, int cause, GError **error)
{
    return fail(error, cause == EPIPE ? FAILURE_READER_GONE : FAILURE_RUN, "cannot write %s: %s",
                g_str_equal(output->path, "-") ? "to standard output" : output->path, g_strerror(cause));
}

/* A serial port is a terminal too, so this also keeps a slip of -w from transmitting. */
static bool
open_file(output_t *output, GError **error)
{
    output->file = platform_open_output(output->path);
    if (!output->file)
        return fail_to_write(output, errno, error);
    if (!platform_is_terminal(output->file))
        return true;
    platform_close_output(g_steal_pointer(&output->file), 0);
    return fail(error, FAILURE_USAGE, "a capture cannot go to a terminal; give -w a file, or pipe it to 'tshark -r -'");
}

writer_t *
output_begin(output_t *output, const char *dialect, GError **error)
{
    if (!open_file(output, error))
        return NULL;
    /* The writer gathers whole blocks, and a second buffer would split them. */
    setvbuf(output->file, NULL, _IONBF, 0);
    output->writer = writer_new(output->file, dialect);
    return output->writer;
}

bool
output_flush(output_t *output, GError **error)
{
    int cause = writer_flush(output->writer);

    return cause == 0 || fail_to_write(output, cause, error);
}

bool
output_close(output_t *output, GError **error)
{
    if (!output->file)
        return true;

    size_t torn_length;
    int cause = writer_finish(output->writer, &torn_length);
    bool flushed = cause == 0 || fail_to_write(output, cause, error);

    /* Wireshark calls a file damaged if it ends inside a block, as it may on a full disk. */

    bool closed = platform_close_output(g_steal_pointer(&output->file), torn_length);
    return flushed && (closed || fail_to_write(output, errno, error));
}
