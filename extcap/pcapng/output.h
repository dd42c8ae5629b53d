/* Where the capture goes: a file, Wireshark's fifo, or standard output for "-".
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "pcapng/writer.h"

typedef struct {
    char *path;
    FILE *file;
    writer_t *writer; /* NULL until it has begun */
} output_t;

/* Touches nothing yet, so that a run which fails early spares an existing file. */
output_t *output_new(const char *path);
void output_free(output_t *output);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(output_t, output_free)

/* Opens the output; call it once the inputs are open. The output owns the writer.
 * `dialect` is NULL for detection. */
writer_t *output_begin(output_t *output, const char *dialect, GError **error);

/* Hands on all packets. A closed pipe fails with FAILURE_READER_GONE: pass it up like any other error. */
bool output_flush(output_t *output, GError **error);

/* The last flush. Does nothing to an output that has not begun. */
bool output_close(output_t *output, GError **error);
