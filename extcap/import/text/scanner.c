/* The line that is being read, with its time and its runs of hex. Readers and the generic code both work on this.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/text/scanner.h"

#include "wire/marks.h"

enum {
    STAMP_REACH = 100, /* how far into a line a stamp may start */
    LONGEST_STAMP = 36,
    LONGEST_COLUMN = 32,
};

/* In hex with colons that is wrapped, a line of "00:01:01" is three bytes and no time. */
static bool
may_be_bytes(const scanner_t *scanner, const stamp_t *stamp)
{
    bool follows_colon_hex = scanner->continuation.adjacent && scanner->continuation.style.separator == ':';
    bool is_alone = !stamp->end[strspn(stamp->end, ": `")];

    return follows_colon_hex && is_alone && stamp->kind == STAMP_TIME_OF_DAY && !stamp->has_fraction;
}

static void
take_stamp(scanner_t *scanner, const stamp_t *stamp)
{
    char *text = scanner->line->text;

    if (may_be_bytes(scanner, stamp))
        return;
    scanner->stamp = *stamp;
    memset(text + (stamp->start - text), ' ', (size_t)(stamp->end - stamp->start));
}

/* Some terminals put the time after the bytes: "55 AA 00 00 00 00 FF [12:00:01.020]". */
static bool
read_trailing_stamp(const scanner_t *scanner, stamp_t *stamp)
{
    const char *end = scanner_end(scanner);
    const char *bracket = end[-1] == ']' ? strrchr(end - MIN(scanner->line->length, LONGEST_STAMP), '[') : NULL;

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

/* A firmware's own dump prints its bytes again as text, which can look like more hex: "31 32 33 34  1234". */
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
scanner_begin(scanner_t *scanner, const line_t *line)
{
    stamp_t stamp;

    scanner->line = line;
    scanner->took = false;
    scanner->stamp.kind = STAMP_NONE;
    continuation_begin_line(&scanner->continuation, line);
    erase_text_column(line);
    if (!line->resumed && (stamp_read_leading(line->text, &stamp) || read_trailing_stamp(scanner, &stamp)))
        take_stamp(scanner, &stamp);
}

void
scanner_search_stamp(scanner_t *scanner, const char *limit)
{
    const char *text = scanner->line->text;
    stamp_t stamp;

    if (scanner->stamp.kind == STAMP_NONE && stamp_search(text, text + MIN(limit - text, STAMP_REACH), &stamp))
        take_stamp(scanner, &stamp);
}

log_time_t
scanner_time(scanner_t *scanner)
{
    return timeline_place(&scanner->timeline, &scanner->stamp);
}

const char *
scanner_add_hex(scanner_t *scanner, const source_t *source, const char *text)
{
    continuation_announce(&scanner->continuation, source, scanner_time(scanner));

    run_t run = continuation_read_run(&scanner->continuation, text + strspn(text, " \t:=>[(`\"'"));
    if (run.end == run.start)
        return text;
    continuation_add(&scanner->continuation, &run, 0, scanner->line);
    return run.end;
}

void
scanner_add_noise(scanner_t *scanner, const source_t *source, const uint8_t *bytes, size_t length)
{
    log_packet_t entry = { source, scanner_time(scanner), source->direction, CONTENT_NOISE, bytes,
                           length, .marks = MARK_BREAK };

    continuation_interrupt(&scanner->continuation);
    if (length > 0)
        collector_add_entry(scanner->collector, &entry);
}

run_t
scanner_read_string(scanner_t *scanner, const char *quote)
{
    const char *original = scanner_original(scanner, quote);
    size_t used;
    run_t run = hex_read_string(original + 1, *quote, scanner->continuation.buffer->data, &used);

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
scanner_find_run(scanner_t *scanner, const char *text, const char *limit, run_t *run)
{
    for (; text < limit; text++) {
        if (starts_python_bytes(text))
            *run = scanner_read_string(scanner, text + 1);
        else if (g_ascii_isxdigit(*text) || *text == '\\' || *text == '$')
            *run = continuation_read_run(&scanner->continuation, text);
        else
            run->end = run->start = text;
        if (run->end > run->start)
            return true;
        while (g_ascii_isalnum(text[0]) && g_ascii_isalnum(text[1]))
            text++;
    }
    return false;
}
