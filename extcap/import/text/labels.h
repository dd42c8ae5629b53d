/* Reads what an unfamiliar log prints before its hex: a sender, a wire's name, or neither.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/text/reader.h"

typedef struct {
    const source_t *source; /* NULL if the text names no wire */
    bool proven;            /* for the caller: a frame has followed this text */
} label_t;

typedef struct labels labels_t;

labels_t *labels_new(collector_t *collector, const reader_t *const *readers);
void labels_free(labels_t *labels);

/* Texts that differ only in their numbers share one label, which is valid until the next call. */
label_t *labels_read(labels_t *labels, const char *text, const char *end);
