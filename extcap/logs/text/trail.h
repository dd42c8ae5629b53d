/* Follows the last record onto the bare lines of hex after it, however they are wrapped.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "logs/link/link.h"
#include "logs/text/hex.h"
#include "logs/text/lines.h"

/* For hex of which the log says no more. */
extern const source_t plain_source;

typedef struct {
    link_t *link;
    GByteArray *buffer; /* for the bytes of runs */
    hex_style_t style;

    const source_t *source; /* of the last record */
    moment_t moment;
    bool announced; /* its marker has come, and its bytes have not */
    bool adjacent;  /* no note has come since */
    size_t width;   /* of its last line */
    bool is_tuya;   /* the last header that started a record was 55 AA */

    GString *carry; /* the end of that line, which needs the next to make sense */
    bool tentative; /* the carry stood among words, and counts only if it becomes a header */
    GString *joined;
} trail_t;

void trail_init(trail_t *trail, link_t *link);
void trail_clear(trail_t *trail);

/* Makes room for the runs of a line. */
void trail_begin_line(trail_t *trail, const line_t *line);

/* The run is valid until the next is read. */
run_t trail_read_run(trail_t *trail, const char *text);

/* A record whose bytes follow, on this line or the next. */
void trail_announce(trail_t *trail, const source_t *source, moment_t moment);

/* Adds a run to the last record, less its first `skipped` bytes. */
void trail_add(trail_t *trail, run_t *run, size_t skipped, const line_t *line);

/* Keeps a run that ends a line of words, if the next line may make a header of it. */
void trail_keep_if_half_header(trail_t *trail, const run_t *run);

/* Narrow lines do not show how their hex is grouped, so their width tells its pieces from words and offsets. */
bool trail_is_narrow_wrap(const trail_t *trail, const line_t *line);

/* Takes the hex that a line starts with, unless it is a word or a number. Returns its end, or NULL.
 * `own` is the record that the line is if it does not go on with the last. */
const char *trail_follow(trail_t *trail, const line_t *line, const piece_t *own);
