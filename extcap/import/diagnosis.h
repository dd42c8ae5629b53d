/* Says what a file holds when it holds no frame.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/text/reader.h"

/* The start of a file, and its size. Starts as zeros. */
typedef struct {
    uint8_t bytes[64 * 1024]; /* a log can open with pages from its compiler */
    size_t length;
    uint64_t size;
} sample_t;

void sample_add(sample_t *sample, const uint8_t *bytes, size_t length);
bool sample_is_text(const sample_t *sample);
bool sample_is_capture(const sample_t *sample);

/* Words to follow the file's name. `hex_bytes` is how many the text spelt out. Free with g_free(). */
char *diagnose(const sample_t *sample, const reader_t *const *readers, bool is_text, uint64_t hex_bytes);
