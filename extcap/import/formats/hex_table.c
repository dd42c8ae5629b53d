/* Reads a table that has a column of hex, such as SniffUART's:
 *
 *     "PortName";"Time";"DeltaTime";"ASCII";"Hex";"Message"
 *     "MCU";"24-03-05 08:36:40.02";"00:00:00.02";"U.......";"55 AA 03 00 00 01 01 04";"Heartbeat"
 *
 * The columns decide. Other cells may repeat the hex, and are not read.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/formats.h"

#include "import/text/labels.h"
#include "import/text/table.h"

enum {
    ABSENT = -1,
    LONGEST_HEADER = 200,
    LONGEST_TIME = 40,
};

typedef struct {
    char delimiter; /* 0 until a table is known */
    int count;
    int port, time, hex;
} columns_t;

static const source_t model = { "table of hex", .line_form = LINES_CHUNKS };
static const source_t from_mcu = { "table of hex", FROM_MCU, .line_form = LINES_CHUNKS };
static const source_t from_module = { "table of hex", FROM_MODULE, .line_form = LINES_CHUNKS };
static const columns_t sniffuart = { ';', .count = 6, .port = 0, .time = 1, .hex = 4 };

static const char *const hex_titles[] = { "hex", "hex data", "data (hex)", "hexdata", "hex bytes", NULL };
static const char *const time_titles[] = { "time", "timestamp", "time [s]", "date", NULL };
static const char *const port_titles[] = { "portname", "port name", "port",    "direction", "dir",
                                           "sender",   "source",    "channel", NULL };

static bool
read_header(const line_t *line, columns_t *columns)
{
    table_row_t row;

    if (line->length > LONGEST_HEADER || !strstr(line->text, "hex"))
        return false;
    for (const char *delimiter = table_delimiters; *delimiter; delimiter++) {
        table_split(line, *delimiter, &row);

        int hex = table_find_column(&row, hex_titles);
        if (hex != ABSENT && row.count > 1) {
            *columns = (columns_t){ *delimiter, row.count, table_find_column(&row, port_titles),
                                    table_find_column(&row, time_titles), hex };
            return true;
        }
    }
    return false;
}

/* SniffUART starts a date with two digits of the year, which would otherwise pass for the day. */
static bool
read_time(const table_row_t *row, int index, stamp_t *stamp)
{
    const char *text = table_cell_text(row, index);
    int length = (int)MIN(row->cells[index].length, LONGEST_TIME);
    bool lacks_century = length > 8 && text[2] == '-' && text[5] == '-' && text[8] == ' ';
    char cell[LONGEST_TIME + sizeof "20"] = "20";

    memcpy(cell + (lacks_century ? 2 : 0), text, (size_t)length);
    cell[length + (lacks_century ? 2 : 0)] = '\0';
    return stamp_read_cell(cell, strlen(cell), stamp);
}

/* The run is empty unless the whole cell is hex. */
static run_t
read_hex(scanner_t *scanner, const table_row_t *row, int index)
{
    char *text = table_cell_text(row, index), *end = text + row->cells[index].length, after = *end;

    *end = '\0';

    run_t run = hex_read(text + strspn(text, " "), &(hex_style_t){ 0 }, scanner->continuation.buffer->data);
    if (!hex_ends_line(&run))
        run.length = 0;
    *end = after;
    return run;
}

/* A port has whatever name its user chose, so only words such as "MCU -> WiFi" give a sender. */
static const source_t *
source_of(scanner_t *scanner, const table_row_t *row, int index)
{
    if (index == ABSENT)
        return &model;

    const cell_t *cell = &row->cells[index];
    const char *text = table_cell_text(row, index);
    const source_t *labelled = labels_read(scanner->labels, text, text + cell->length)->source;
    if (labelled && labelled->direction != DIRECTION_UNKNOWN)
        return labelled->direction == DIRECTION_FROM_MCU ? &from_mcu : &from_module;
    return collector_named_source(scanner->collector, &model, row->line->original + cell->start, cell->length);
}

/* SniffUART does not escape the quotes and semicolons in its column of text, so the hex may be a few cells late. */
static run_t
find_hex(scanner_t *scanner, const table_row_t *row, const columns_t *columns)
{
    run_t run = { 0 };

    for (int late = 0; run.length == 0 && late <= row->count - columns->count; late++)
        run = read_hex(scanner, row, columns->hex + late);
    return run;
}

/* A row without hex, such as "Open COM5", is the table's own if it has a time. */
static bool
read_row(scanner_t *scanner, const line_t *line, const columns_t *columns)
{
    table_row_t row;
    stamp_t stamp;

    table_split(line, columns->delimiter, &row);
    if (row.count != columns->count)
        table_split_unescaped(line, columns->delimiter, &row);
    if (row.count < columns->count)
        return false;
    continuation_begin_line(&scanner->continuation, line);

    run_t run = find_hex(scanner, &row, columns);
    bool has_time = columns->time != ABSENT && read_time(&row, columns->time, &stamp);
    if (run.length == 0 || (!has_time && row.count > columns->count))
        return has_time;
    if (!has_time)
        stamp.kind = STAMP_NONE;
    collector_add(scanner->collector,
                  &(piece_t){ source_of(scanner, &row, columns->port), timeline_place(&scanner->timeline, &stamp),
                              run.bytes, .length = run.length });
    return true;
}

/* Rows that were pasted without their header show by a quoted name and then SniffUART's date. */
static bool
is_sniffuart_row(const line_t *line)
{
    const char *text = line->text + strspn(line->text, " ");
    const char *gap = *text == '"' ? strstr(text, "\";\"") : NULL;

    return gap && strspn(gap + 3, "0123456789-") == strlen("24-03-05");
}

static bool
feed(void *state, scanner_t *scanner, const line_t *line)
{
    columns_t *columns = state;

    if (columns->delimiter && read_row(scanner, line, columns))
        return true;
    return read_header(line, columns) || (is_sniffuart_row(line) && read_row(scanner, line, &sniffuart));
}

const reader_t hex_table_reader = { .state_size = sizeof(columns_t), .feed = feed };
