/* Finds the readers' phrases in a line, and reads the bytes that they announce.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/text/reader.h"

typedef struct phrases phrases_t;

/* `readers` ends with NULL, and `states` has each one's state. Both are borrowed. Free the result with g_free(). */
phrases_t *phrases_new(const reader_t *const *readers, void *const *states);

/* Reads the scanner's line from `text` on, and returns whether it had a phrase. What a line only repeats is erased,
 * and does not count. `heading` is the line before, where that held only the time and the tags of this one. */
bool phrases_read(const phrases_t *phrases, scanner_t *scanner, const char *heading, const char *text);
