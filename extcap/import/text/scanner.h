/* The line that is being read, with its time and its runs of hex. Readers and the generic code both work on this.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/logic/levels.h"
#include "import/text/continuation.h"
#include "import/text/timeline.h"

typedef struct {
    collector_t *collector; /* takes what is found */
    const levels_options_t *levels_options;
    struct labels *labels;
    continuation_t continuation;
    timeline_t timeline;
    const line_t *line;
    stamp_t stamp;
    bool took; /* bytes or a phrase from this line; in a reader's feed(), from the line before */
} scanner_t;

static inline char *
scanner_end(const scanner_t *scanner)
{
    return scanner->line->text + scanner->line->length;
}

/* Makes `line` the scanner's, and erases a stamp at its start or end so that no digit is read twice. */
void scanner_begin(scanner_t *scanner, const line_t *line);

/* For a line without a stamp so far: looks for one after other words and before `limit`. */
void scanner_search_stamp(scanner_t *scanner, const char *limit);

log_time_t scanner_time(scanner_t *scanner);

/* Starts a record of `source` with the hex that follows any punctuation at `text`. Returns where it stopped. */
const char *scanner_add_hex(scanner_t *scanner, const source_t *source, const char *text);

/* Adds bytes that the firmware has thrown away as no part of a frame. */
void scanner_add_noise(scanner_t *scanner, const source_t *source, const uint8_t *bytes, size_t length);

/* The same text in its own case. */
static inline const char *
scanner_original(const scanner_t *scanner, const char *text)
{
    return scanner->line->original + (text - scanner->line->text);
}

/* The string that `quote` opens, with C escapes. */
run_t scanner_read_string(scanner_t *scanner, const char *quote);

/* The next run that starts a word from `text` up to `limit`. Python's b'...' counts as one. */
bool scanner_find_run(scanner_t *scanner, const char *text, const char *limit, run_t *run);
