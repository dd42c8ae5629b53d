/* Reads the time stamps that loggers, terminals and logic analysers print.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/collect/piece.h"

typedef enum {
    STAMP_NONE,
    STAMP_TIME_OF_DAY,
    STAMP_LOCAL,    /* a date and a time of day */
    STAMP_ABSOLUTE, /* Unix time, or a date and time with a zone */
    STAMP_ELAPSED,  /* since a start that is not known */
} stamp_kind_t;

typedef struct {
    stamp_kind_t kind;
    int64_t ns;             /* since midnight, 1970 or the start */
    int32_t day, other_day; /* since 1970; they differ where day and month can be swapped */
    bool has_fraction;
    const char *start, *end;
} stamp_t;

/* All of these take text in lower case. */

/* A stamp of any kind before the first word of a line. */
bool stamp_read_leading(const char *line, stamp_t *stamp);

/* The first time of day, with or without a date, that starts before `limit`. */
bool stamp_search(const char *text, const char *limit, stamp_t *stamp);

/* A table's cell: seconds as any spreadsheet writes them, or a time of day with or without a date. */
bool stamp_read_cell(const char *cell, size_t length, stamp_t *stamp);
