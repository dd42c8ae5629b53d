/* Splits a table's row into cells, whichever delimiter and quotes a spreadsheet has given it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/text/lines.h"

enum {
    TABLE_MAX_CELLS = 40
};

extern const char table_delimiters[];

typedef struct {
    size_t start, length; /* without quotes and padding */
} cell_t;

typedef struct {
    const line_t *line;
    cell_t cells[TABLE_MAX_CELLS];
    int count;
} table_row_t;

/* A quote inside a quoted cell is doubled. */
void table_split(const line_t *line, char delimiter, table_row_t *row);

/* For programs that do not double them: a cell ends at the first quote before a delimiter. */
void table_split_unescaped(const line_t *line, char delimiter, table_row_t *row);

/* In lower case, and not ended by a zero. */
static inline char *
table_cell_text(const table_row_t *row, int index)
{
    return row->line->text + row->cells[index].start;
}

bool table_cell_is(const table_row_t *row, int index, const char *text);

/* The cell that has the earliest of these titles, or -1. `titles` ends with NULL. */
int table_find_column(const table_row_t *header, const char *const *titles);
