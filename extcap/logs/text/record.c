/* The line that is being read, with its time and its runs of hex; private to records.c and its helpers.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "logs/text/record.h"

#include <string.h>

enum {
    STAMP_REACH = 100, /* how far into a line a stamp may start */
    LONGEST_STAMP = 36,
    LONGEST_COLUMN = 32,
};

/* Three bytes with colons can read as a time. */
static bool
may_be_bytes(const record_t *record, const stamp_t *stamp)
{
    return stamp->kind == STAMP_TIME_OF_DAY && !stamp->has_fraction && record->continuation.style.separator == ':' &&
           record->continuation.adjacent && !stamp->end[strspn(stamp->end, ": `")];
}

static void
take_stamp(record_t *record, const stamp_t *stamp)
{
    char *text = record->line->text;

    if (may_be_bytes(record, stamp))
        return;
    record->stamp = *stamp;
    memset(text + (stamp->start - text), ' ', (size_t)(stamp->end - stamp->start));
}

/* Some terminals put the time after the bytes. */
static bool
read_trailing_stamp(const record_t *record, stamp_t *stamp)
{
    const char *end = record_end(record);
    const char *bracket = end[-1] == ']' ? strrchr(end - MIN(record->line->length, LONGEST_STAMP), '[') : NULL;

    return bracket && stamp_search(bracket, bracket + 2, stamp) && stamp->end == end - 1 && stamp->has_fraction;
}

/* Whether the spaced hex before `gap` ends with the bytes that the column shows. */
static bool
shows_bytes(const char *line, const char *gap, const char *column, const char *end)
{
    for (uint8_t byte; end > column; gap -= 2) {
        while (gap > line && gap[-1] == ' ')
            gap--;
        if (gap - line < 2 || hex_count_digits(gap - 2) != 2)
            return false;
        hex_decode(gap - 2, 1, &byte);
        if (*--end != (g_ascii_isprint(byte) ? g_ascii_tolower((char)byte) : '.'))
            return false;
    }
    return true;
}

/* In "33  30  30" the last byte only looks like the text of the others. A row that short would be padded. */
static bool
may_be_last_byte(const char *line, const char *column, const char *end)
{
    static const char padding[] = "        ";

    return end - column <= 2 &&
           ((size_t)(column - line) < strlen(padding) || !g_str_has_prefix(column - strlen(padding), padding));
}

/* A firmware's own dump prints its bytes again as text, which can look like more hex. */
static void
erase_text_column(const line_t *line)
{
    char *text = line->text, *end = text + line->length;
    size_t bar = end[-1] == '|';

    for (char *gap = end - MIN(line->length, LONGEST_COLUMN + 2 + 2 * bar); gap + 2 + 2 * bar < end; gap++) {
        if (gap[0] == ' ' && gap[1] == ' ' && (bar ? gap[2] == '|' : !may_be_last_byte(text, gap + 2, end)) &&
            shows_bytes(text, gap, gap + 2 + bar, end - bar)) {
            memset(gap, ' ', (size_t)(end - gap));
            return;
        }
    }
}

void
record_begin(record_t *record, const line_t *line)
{
    stamp_t stamp;

    record->line = line;
    record->took = false;
    record->stamp.kind = STAMP_NONE;
    continuation_begin_line(&record->continuation, line);
    erase_text_column(line);
    if (!line->resumed && (stamp_read_leading(line->text, &stamp) || read_trailing_stamp(record, &stamp)))
        take_stamp(record, &stamp);
}

void
record_search_stamp(record_t *record, const char *limit)
{
    const char *text = record->line->text;
    stamp_t stamp;

    if (record->stamp.kind == STAMP_NONE && stamp_search(text, text + MIN(limit - text, STAMP_REACH), &stamp))
        take_stamp(record, &stamp);
}

moment_t
record_moment(record_t *record)
{
    return timeline_place(record->timeline, &record->stamp);
}

run_t
record_read_string(record_t *record, const char *quote)
{
    const char *original = record->line->original + (quote - record->line->text);
    size_t used;
    run_t run = hex_read_string(original + 1, *quote, record->continuation.buffer->data, &used);

    run.start = quote;
    run.end = quote + 1 + used;
    return run;
}

/* The first or the second byte of any header needs an escape. */
static bool
starts_python_bytes(const char *text)
{
    return text[0] == 'b' && (text[1] == '\'' || text[1] == '"') && text[2] && (text[2] == '\\' || text[3] == '\\');
}

bool
record_find_run(record_t *record, const char *text, const char *limit, run_t *run)
{
    for (; text < limit; text++) {
        if (starts_python_bytes(text))
            *run = record_read_string(record, text + 1);
        else if (g_ascii_isxdigit(*text) || *text == '\\' || *text == '$')
            *run = continuation_read_run(&record->continuation, text);
        else
            run->end = run->start = text;
        if (run->end > run->start)
            return true;
        while (g_ascii_isalnum(text[0]) && g_ascii_isalnum(text[1]))
            text++;
    }
    return false;
}
