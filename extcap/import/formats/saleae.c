/* Reads a logic analyser's table, which has one byte a row.
 *
 *     name,type,start_time,duration,data
 *     "MCU TX","data",1.0200,0.00099,0x55
 *
 * A header row says which column is which. The table may have been through a spreadsheet, so its delimiter, quotes and
 * decimal mark can be any.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/formats.h"

#include "import/text/hex.h"
#include "import/text/radix.h"
#include "import/text/table.h"

enum {
    ABSENT = -1,
};

typedef enum {
    COLUMN_TIME,
    COLUMN_VALUE,
    COLUMN_NAME,
    COLUMN_TYPE,
    COLUMN_COUNT
} column_t;

typedef struct {
    char delimiter; /* 0 until a table is known */
    int index[COLUMN_COUNT];
    int cell_count;
} columns_t;

typedef struct {
    scanner_t *scanner;
    columns_t table;
    radix_t radix;
    log_time_t time; /* of the last row */
} saleae_t;

static const source_t model = { "Saleae", .line_form = LINES_STREAM };

static const char *const *const titles[COLUMN_COUNT] = {
    [COLUMN_TIME] = (const char *const[]){ "time [s]", "time[s]", "start_time", "start time", "start", "time", NULL },
    [COLUMN_VALUE] = (const char *const[]){ "value", "data", "decoded protocol result", NULL },
    [COLUMN_NAME] = (const char *const[]){ "name", "analyzer name", "direction", "channel", NULL },
    [COLUMN_TYPE] = (const char *const[]){ "type", NULL },
};

static bool
read_header(const table_row_t *row, columns_t *table)
{
    for (int i = 0; i < COLUMN_COUNT; i++)
        table->index[i] = table_find_column(row, titles[i]);
    return table->index[COLUMN_TIME] != ABSENT && table->index[COLUMN_VALUE] != ABSENT;
}

/* Rows that were pasted without their header show by the usual columns. */
static bool
guess_columns(const table_row_t *row, columns_t *table)
{
    static const int with_names[COLUMN_COUNT] = { 2, 4, 0, 1 }, without[COLUMN_COUNT] = { 0, 1, ABSENT, ABSENT };

    if (row->count >= 5 && table_cell_is(row, 1, "data"))
        return memcpy(table->index, with_names, sizeof with_names);
    if (row->count == 4 && row->cells[2].length == 0 && (row->cells[3].length == 0 || table_cell_is(row, 3, "error")))
        return memcpy(table->index, without, sizeof without);
    return false;
}

/* A comma that is itself the value, unquoted, splits its row into one cell more. */
static bool
read_value(radix_t *radix, const table_row_t *row, const columns_t *table, uint8_t *byte)
{
    const cell_t *cell = &row->cells[table->index[COLUMN_VALUE]];

    if (cell->length == 0 && *radix == RADIX_ASCII && row->count > table->cell_count) {
        *byte = (uint8_t)table->delimiter;
        return true;
    }
    return radix_read(radix, row->line->original + cell->start, cell->length, byte);
}

static const source_t *
source_of(saleae_t *saleae, const table_row_t *row, int index)
{
    if (index == ABSENT)
        return &model;
    return collector_named_source(saleae->scanner->collector, &model, row->line->original + row->cells[index].start,
                                  row->cells[index].length);
}

static bool
has_shape(const table_row_t *row, const columns_t *table)
{
    for (int i = 0; i < COLUMN_COUNT; i++) {
        if (table->index[i] >= row->count)
            return false;
    }
    return row->count <= table->cell_count + 1 || row->cells[table->cell_count].length == 0;
}

/* A byte whose time a spreadsheet has spoilt takes that of the row before. */
static bool
read_time(saleae_t *saleae, const table_row_t *row, const columns_t *table)
{
    const cell_t *cell = &row->cells[table->index[COLUMN_TIME]];
    const char *text = row->line->text + cell->start;
    stamp_t stamp;

    if (stamp_read_cell(text, cell->length, &stamp)) {
        saleae->time = timeline_place(&saleae->scanner->timeline, &stamp);
        return true;
    }
    return saleae->time.timing != TIMING_NONE && table == &saleae->table && row->count == table->cell_count &&
           !g_str_has_prefix(text, "0x") && hex_count_digits(text) != 2;
}

static bool
read_row(saleae_t *saleae, const table_row_t *row, const columns_t *table)
{
    radix_t radix = saleae->radix;
    int type = table->index[COLUMN_TYPE];
    uint8_t byte;

    if (!has_shape(row, table) || !read_value(&radix, row, table, &byte) || !read_time(saleae, row, table))
        return false;
    saleae->radix = radix;
    if (type == ABSENT || g_str_has_prefix(row->line->text + row->cells[type].start, "data"))
        collector_add(saleae->scanner->collector,
                      &(piece_t){ .source = source_of(saleae, row, table->index[COLUMN_NAME]),
                                  .time = saleae->time,
                                  .bytes = &byte,
                                  .length = 1 });
    return true;
}

/* Keeps the lines of all other forms from being split. */
static bool
may_start_table(const line_t *line)
{
    const char *text = line->text, *end = text + line->length;

    if (line->length < 8 || line->length > 400 || !strpbrk(text, table_delimiters))
        return false;
    return strstr(text, "time") || strstr(text, "start") || (strstr(text, "data") && !strchr(text, '{')) ||
           (end[-1] == end[-2] && strchr(table_delimiters, end[-1])) || g_str_has_suffix(text, "error");
}

static bool
start_table(saleae_t *saleae, const line_t *line)
{
    table_row_t row;

    for (const char *delimiter = table_delimiters; *delimiter; delimiter++) {
        if (!strchr(line->text, *delimiter))
            continue;
        table_split(line, *delimiter, &row);

        columns_t table = { .delimiter = *delimiter, .cell_count = row.count };
        if (read_header(&row, &table) || (guess_columns(&row, &table) && read_row(saleae, &row, &table))) {
            saleae->table = table;
            return true;
        }
    }
    return false;
}

static bool
feed(void *state, scanner_t *scanner, const line_t *line)
{
    saleae_t *saleae = state;
    table_row_t row;

    saleae->scanner = scanner;
    /* Another log ends the table, or its "<<< 4,0,1,2,33" would pass for a row. */
    if (scanner->took)
        saleae->table.delimiter = 0;
    if (saleae->table.delimiter) {
        table_split(line, saleae->table.delimiter, &row);
        if (read_row(saleae, &row, &saleae->table))
            return true;
    }
    return may_start_table(line) && start_table(saleae, line);
}

static const refusal_t refusals[] = {
    { "^<SALEAE>", "is Saleae's binary export; export the raw data as CSV", .despite_bytes = true },
    { "^Time ?\\[s\\], ?[^,]+, ?Time ?\\[s\\]", "has a column of times for each channel; export the channels with one",
      .despite_bytes = true },
    { "(?i)^\"?(Time ?\\[s\\]|name\"?[,;\t]\"?type)\"?[,;\t]",
      "is a logic analyser's table without frames; check the analyzer's baud rate and its column of values",
      .despite_bytes = true },
    { 0 },
};

const reader_t saleae_reader = { .state_size = sizeof(saleae_t), .refusals = refusals, .feed = feed };
