/* Reads Saleae's export of raw data, which has a row for each change of level:
 *
 *     Time [s],Channel 0,Channel 1
 *     0.020104000,0,1
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/formats.h"

#include "import/text/table.h"

enum {
    LONGEST_HEADER = 1000
};

typedef struct {
    char delimiter;
    int time_column;
    GPtrArray *names; /* one for each column of the last header, and NULL where it is no channel; NULL before it */
    levels_t *levels; /* NULL until a row has shown that the columns are levels */
    GError *error;
} export_t;

static const char *const time_titles[] = { "time [s]", "time[s]", "time (s)", "time(s)", NULL };
static const char *const value_titles[] = { "value", "data", NULL };

static void
clear(void *state)
{
    export_t *export = state;

    g_clear_pointer(&export->names, g_ptr_array_unref);
    levels_free(export->levels);
    g_clear_error(&export->error);
}

/* The export ends with the last change, and the wires stayed as they were after it. */
static void
finish(void *state, scanner_t *scanner G_GNUC_UNUSED)
{
    export_t *export = state;

    if (export->levels)
        levels_flush(export->levels, INT64_MAX);
}

static void
read_header(export_t *export, const line_t *line)
{
    const char *delimiter = strpbrk(line->text, table_delimiters);
    table_row_t row;

    if (!delimiter)
        return;
    table_split(line, *delimiter, &row);

    /* An analyzer's table in decimal can have nothing but 0 and 1 in a row too. So can an export that gives each
     * channel its own column of times. */
    int time_column = table_find_column(&row, time_titles);
    if (time_column < 0 || table_find_column(&row, value_titles) >= 0 ||
        strstr(table_cell_text(&row, time_column) + 1, "time["))
        return;

    clear(export);
    *export = (export_t){ *delimiter, time_column, .names = g_ptr_array_new_with_free_func(g_free) };
    for (int i = 0; i < row.count; i++) {
        const cell_t *cell = &row.cells[i];
        bool is_channel = i != time_column && cell->length > 0;

        g_ptr_array_add(export->names, is_channel ? g_strndup(line->original + cell->start, cell->length) : NULL);
    }
}

/* 0 or 1, of which a spreadsheet may have made 1.0; or else -1. */
static int
read_level(const table_row_t *row, int column)
{
    const char *text = table_cell_text(row, column);
    size_t length = row->cells[column].length;
    bool is_whole = length == 1 || (length > 2 && strchr(".,", text[1]) && strspn(text + 2, "0") >= length - 2);

    return is_whole && (*text == '0' || *text == '1') ? *text - '0' : -1;
}

static bool
read_row(const export_t *export, const line_t *line, stamp_t *stamp, uint64_t *bits)
{
    table_row_t row;

    table_split(line, export->delimiter, &row);
    if (row.count < (int)export->names->len)
        return false;
    *bits = 0;
    for (int i = 0; i < (int)export->names->len; i++) {
        int level = export->names->pdata[i] ? read_level(&row, i) : 0;

        if (level < 0)
            return false;
        *bits |= (uint64_t)level << i;
    }
    return stamp_read_cell(table_cell_text(&row, export->time_column), row.cells[export->time_column].length, stamp);
}

/* The header is left to the other readers too, since only the rows show what kind of table it heads. */
static bool
feed(void *state, scanner_t *scanner, const line_t *line)
{
    export_t *export = state;
    stamp_t stamp;
    uint64_t bits;

    if (!export->names || !read_row(export, line, &stamp, &bits)) {
        finish(export, scanner);
        if (line->length < LONGEST_HEADER && strstr(line->text, "time"))
            read_header(export, line);
        return false;
    }
    if (!export->levels && !export->error)
        export->levels = levels_new(scanner->collector, (const char *const *)export->names->pdata, export->names->len,
                                    scanner->levels_options, &export->error);
    if (export->levels)
        levels_set(export->levels, timeline_place(&scanner->timeline, &stamp).ns, bits);
    return true;
}

static char *
complain(const void *state)
{
    const export_t *export = state;

    if (export->error)
        return g_strdup(export->error->message);
    return export->levels ? levels_complaint(export->levels) : NULL;
}

const reader_t saleae_levels_reader = {
    .state_size = sizeof(export_t),
    .clear = clear,
    .feed = feed,
    .end = finish,
    .complain = complain,
};
