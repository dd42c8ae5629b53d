/* Follows the last record onto the bare lines of hex after it, however they are wrapped.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/collect/collector.h"
#include "import/text/hex.h"
#include "import/text/lines.h"

/* For hex of which the log says no more. */
extern const source_t plain_source;

typedef struct {
    collector_t *collector;
    GByteArray *buffer; /* for the bytes of runs */
    hex_style_t style;

    const source_t *source; /* of the last record */
    log_time_t time;
    bool announced; /* its phrase has come, and its bytes have not */
    bool adjacent;  /* no note has come since */
    size_t width;   /* of its last line */
    bool is_tuya;   /* the last header that started a record was 55 AA */

    GString *carry; /* the end of that line, which needs the next to make sense */
    bool tentative; /* the carry stood among words, and counts only if it becomes a header */
    GString *joined;
} continuation_t;

void continuation_init(continuation_t *continuation, collector_t *collector);
void continuation_clear(continuation_t *continuation);

/* Makes room for the runs of a line. */
void continuation_begin_line(continuation_t *continuation, const line_t *line);

/* The run is valid until the next is read. */
run_t continuation_read_run(continuation_t *continuation, const char *text);

/* A record whose bytes follow, on this line or the next. */
void continuation_announce(continuation_t *continuation, const source_t *source, log_time_t time);

/* Something else has come, so that the next bare hex is no longer adjacent to the last record. */
static inline void
continuation_interrupt(continuation_t *continuation)
{
    continuation->adjacent = continuation->announced = false;
}

/* Adds a run to the last record, less its first `skipped` bytes. */
void continuation_add(continuation_t *continuation, run_t *run, size_t skipped, const line_t *line);

/* Keeps a run that ends a line of words, if the next line may make a header of it. */
void continuation_keep_if_half_header(continuation_t *continuation, const run_t *run);

/* Narrow lines do not show how their hex is grouped, so their width tells its pieces from words and offsets. */
bool continuation_is_narrow_wrap(const continuation_t *continuation, const line_t *line);

/* Takes the hex that a line starts with, unless it is a word or a number. Returns its end, or NULL.
 * `own` is the record that the line is if it does not go on with the last. */
const char *continuation_follow(continuation_t *continuation, const line_t *line, const piece_t *own);
