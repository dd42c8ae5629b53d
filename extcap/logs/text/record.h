/* The line that is being read, with its time and its runs of hex; private to records.c and its helpers.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "logs/text/continuation.h"
#include "logs/text/timeline.h"

typedef struct {
    continuation_t continuation;
    timeline_t *timeline;
    const line_t *line;
    stamp_t stamp;
    bool took; /* bytes or a phrase from this line */
} record_t;

static inline char *
record_end(const record_t *record)
{
    return record->line->text + record->line->length;
}

/* Makes `line` the record's, and erases a stamp at its start or end so that no digit is read twice. */
void record_begin(record_t *record, const line_t *line);

/* For a line without a stamp so far: looks for one after other words and before `limit`. */
void record_search_stamp(record_t *record, const char *limit);

moment_t record_moment(record_t *record);

/* The string that `quote` opens, with C escapes. */
run_t record_read_string(record_t *record, const char *quote);

/* The next run that starts a word from `text` up to `limit`. Python's b'...' counts as one. */
bool record_find_run(record_t *record, const char *text, const char *limit, run_t *run);
