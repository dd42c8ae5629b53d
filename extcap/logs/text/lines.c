/* Turns a file in any encoding, with any line ends, into clean lines of bounded length.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "logs/text/lines.h"

#include <string.h>

#include "logs/text/charset.h"

enum {
    MAX_LINE = 64 * 1024,
    SHORTEST_RECORD = 24,
};

struct lines {
    charset_t *charset;
    GString *buffer;
    size_t start; /* of the next line in `buffer` */
    GString *original, *text;
    bool resumes, ended;
};

lines_t *
lines_new(void)
{
    lines_t *lines = g_new(lines_t, 1);

    *lines = (lines_t){ .charset = charset_new(),
                        .buffer = g_string_new(NULL),
                        .original = g_string_new(NULL),
                        .text = g_string_new(NULL) };
    return lines;
}

void
lines_free(lines_t *lines)
{
    charset_free(lines->charset);
    g_string_free(lines->buffer, TRUE);
    g_string_free(lines->original, TRUE);
    g_string_free(lines->text, TRUE);
    g_free(lines);
}

void
lines_feed(lines_t *lines, const uint8_t *bytes, size_t length)
{
    g_string_erase(lines->buffer, 0, (gssize)lines->start);
    lines->start = 0;
    charset_narrow(lines->charset, bytes, length, lines->buffer);
}

void
lines_end(lines_t *lines)
{
    lines->ended = true;
}

/* In a pattern, 9 is any digit and A any capital. */
static bool
has_pattern(const char *text, const char *pattern)
{
    for (; *pattern; text++, pattern++) {
        if (*pattern == '9' ? !g_ascii_isdigit(*text) : *pattern == 'A' ? !g_ascii_isupper(*text) : *text != *pattern)
            return false;
    }
    return true;
}

/* Forums run pasted lines together, so the start of an ESPHome or Tasmota record ends a line too. */
static bool
starts_record(const char *text)
{
    static const char *const patterns[] = { "[99:99:99][", "[99:99:99.999][",
                                            " 99:99:99 AAA: ", " 99:99:99.999 AAA: " };

    for (size_t i = 0; i < G_N_ELEMENTS(patterns); i++) {
        if (has_pattern(text, patterns[i]))
            return true;
    }
    return false;
}

/* Stops at the line's end or at `limit`. `plain` says that there is nothing to clean up. */
static size_t
measure(const char *text, size_t limit, bool *plain)
{
    enum {
        ORDINARY,
        END,
        BRACKET,
        COLON,
        UNUSUAL
    };
    static const uint8_t kinds[256] = { ['\n'] = END,  ['\r'] = END,       ['\f'] = END,     ['['] = BRACKET,
                                        [':'] = COLON, ['\033'] = UNUSUAL, ['\0'] = UNUSUAL, ['&'] = UNUSUAL };
    unsigned all_bits = 0;
    size_t at = 0;

    *plain = true;
    for (; at < limit; at++) {
        unsigned kind = kinds[(uint8_t)text[at]];

        all_bits |= (uint8_t)text[at];
        if (kind == ORDINARY)
            continue;
        if (kind == END)
            break;
        if (kind == UNUSUAL || (kind == BRACKET && charset_colour_length(text + at) > 0))
            *plain = false;
        if (kind == COLON && at > SHORTEST_RECORD && text[at - 3] != ':' && starts_record(text + at - 3)) {
            at -= 3;
            break;
        }
    }
    *plain &= all_bits < 0x80;
    return at;
}

/* Markdown's backticks, where they enclose the whole line. */
static void
unquote(GString *line)
{
    size_t end = line->len;

    while (end > 0 && line->str[end - 1] == ' ')
        end--;
    if (end > 1 && line->str[0] == '`' && strchr(line->str + 1, '`') == line->str + end - 1)
        g_string_erase(g_string_truncate(line, end - 1), 0, 1);
}

static void
present(lines_t *lines, size_t length, bool plain, line_t *line)
{
    const char *start = lines->buffer->str + lines->start;

    g_string_truncate(lines->original, 0);
    if (plain)
        g_string_append_len(lines->original, start, (gssize)length);
    else
        charset_clean(lines->charset, start, length, lines->original);
    unquote(lines->original);
    length = lines->original->len;

    const char *original = lines->original->str;
    char *text = g_string_set_size(lines->text, length)->str;
    for (size_t i = 0; i < length; i++)
        text[i] = (char)(original[i] >= 'A' && original[i] <= 'Z' ? original[i] + ('a' - 'A') : original[i]);
    *line = (line_t){ text, original, length, lines->resumes };
}

bool
lines_next(lines_t *lines, line_t *line)
{
    const char *start = lines->buffer->str + lines->start;
    size_t available = lines->buffer->len - lines->start;
    bool plain;
    size_t length = measure(start, MIN(available, MAX_LINE), &plain);

    if (length == available && (!lines->ended || available == 0))
        return false;
    present(lines, length, plain, line);
    lines->resumes = length == MAX_LINE;
    lines->start += length + (length < available && strchr("\n\r\f", start[length]));
    return true;
}

bool
lines_peek_unfinished(lines_t *lines, line_t *line)
{
    present(lines, lines->buffer->len - lines->start, false, line);
    return line->length > 0;
}

void
lines_take_unfinished(lines_t *lines)
{
    lines->start = lines->buffer->len;
    lines->resumes = true;
}

bool
lines_are_wide(const lines_t *lines)
{
    return charset_is_wide(lines->charset);
}
