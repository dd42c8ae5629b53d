/* Turns a file in any encoding, with any line ends, into clean lines of bounded length.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* UTF-8 without colours, and with ASCII for the spaces, quotes and digits that editors replace. */
typedef struct {
    char *text;           /* in lower case; a reader may change it */
    const char *original; /* the same, in its own case */
    size_t length;
    bool resumed; /* the line before was only the start of this one */
} line_t;

typedef struct lines lines_t;

/* Forums run pasted lines together, so a line also ends where one of `record_starts` begins. In those, 9 is any digit
 * and A any capital, and the fourth character is a colon. The array is borrowed. */
lines_t *lines_new(const GPtrArray *record_starts);
void lines_free(lines_t *lines);

void lines_feed(lines_t *lines, const uint8_t *bytes, size_t length);

/* Takes the next line, which may be blank and is valid until the next call. */
bool lines_next(lines_t *lines, bool at_end, line_t *line);

/* Shows the line whose end has not come, and takes it so that its rest comes as a resumed line. */
bool lines_peek_unfinished(lines_t *lines, line_t *line);
void lines_take_unfinished(lines_t *lines);

/* Whether the file is UTF-16 or UTF-32, in which zero bytes are ordinary. */
bool lines_are_wide(const lines_t *lines);
