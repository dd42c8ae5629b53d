/* Reads the rows of xxd, hexdump and od: an offset, groups of hex, and perhaps the same as text.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "logs/link/collector.h"
#include "logs/text/lines.h"

typedef struct dump dump_t;

dump_t *dump_new(collector_t *collector);
void dump_free(dump_t *dump);

/* Returns whether the line belongs to a dump. */
bool dump_read(dump_t *dump, const line_t *line);

/* Whether a line that may be unfinished starts like a row. */
bool dump_starts_row(const line_t *line);

/* A `*` can stand for megabytes, which are added in portions. Call this until it fails after each line. */
bool dump_repeat(dump_t *dump);

void dump_end(dump_t *dump);
