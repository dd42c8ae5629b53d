/* Splits a table's row into cells, whichever delimiter and quotes a spreadsheet has given it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/text/table.h"

/* Returns NULL if the cell has no closing quote. */
typedef const char *(*quote_finder_t)(const char *opening, char delimiter);

const char table_delimiters[] = ",;\t|";

static const char *
first_single_quote(const char *opening, char delimiter G_GNUC_UNUSED)
{
    const char *quote = strchr(opening + 1, '"');

    while (quote && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    return quote;
}

static const char *
first_quote_at_delimiter(const char *opening, char delimiter)
{
    const char *quote = strchr(opening + 1, '"');

    while (quote && quote[1] != delimiter && quote[1 + strspn(quote + 1, " ")])
        quote = strchr(quote + 1, '"');
    return quote;
}

/* Returns where the cell ends. A quote or a space can itself be the value. */
static const char *
read_cell(const char *line, const char *text, char delimiter, quote_finder_t find_quote, cell_t *cell)
{
    const char *start = text, *end;

    while (*start == ' ')
        start++;

    const char *quote = *start == '"' ? find_quote(start, delimiter) : NULL;
    for (end = quote ? quote : start; *end && *end != delimiter;)
        end++;
    if (quote) {
        *cell = (cell_t){ (size_t)(start + 1 - line), (size_t)(quote - start - 1) };
        return end;
    }
    if (start == end && start > text)
        start--;
    *cell = (cell_t){ (size_t)(start - line), (size_t)(end - start) };
    while (cell->length > 1 && line[cell->start + cell->length - 1] == ' ')
        cell->length--;
    return end;
}

static void
split(const line_t *line, char delimiter, quote_finder_t find_quote, table_row_t *row)
{
    const char *text = line->text;

    row->line = line;
    row->count = 0;
    do
        text = read_cell(line->text, text, delimiter, find_quote, &row->cells[row->count++]);
    while (*text++ && row->count < TABLE_MAX_CELLS);
}

void
table_split(const line_t *line, char delimiter, table_row_t *row)
{
    split(line, delimiter, first_single_quote, row);
}

void
table_split_unescaped(const line_t *line, char delimiter, table_row_t *row)
{
    split(line, delimiter, first_quote_at_delimiter, row);
}

bool
table_cell_is(const table_row_t *row, int index, const char *text)
{
    size_t length = row->cells[index].length;

    return length == strlen(text) && memcmp(table_cell_text(row, index), text, length) == 0;
}

int
table_find_column(const table_row_t *header, const char *const *titles)
{
    for (; *titles; titles++) {
        for (int i = 0; i < header->count; i++) {
            if (table_cell_is(header, i, *titles))
                return i;
        }
    }
    return -1;
}
