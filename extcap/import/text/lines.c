/* Turns a file in any encoding, with any line ends, into clean lines of bounded length.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/text/lines.h"

#include <errno.h>

#include "import/text/cleanup.h"
#include "support/encoding.h"

enum {
    MAX_LINE = 64 * 1024,
    SHORTEST_RECORD = 24,
    LEAST_SAMPLE = 8, /* bytes that tell the encoding */
    MOST_GROWTH = 2,  /* UTF-8 bytes for one of a wide encoding */
};

struct lines {
    const GPtrArray *record_starts;
    bool knows_encoding;
    GIConv wide;     /* NULL for a narrow encoding */
    GString *unread; /* the sample, or later half a wide character */
    GString *buffer;
    size_t start; /* of the next line in `buffer` */
    GString *original, *text;
    bool resumes;
};

lines_t *
lines_new(const GPtrArray *record_starts)
{
    lines_t *lines = g_new(lines_t, 1);

    *lines = (lines_t){ .record_starts = record_starts,
                        .unread = g_string_new(NULL),
                        .buffer = g_string_new(NULL),
                        .original = g_string_new(NULL),
                        .text = g_string_new(NULL) };
    return lines;
}

void
lines_free(lines_t *lines)
{
    if (lines->wide)
        g_iconv_close(lines->wide);
    g_string_free(lines->unread, TRUE);
    g_string_free(lines->buffer, TRUE);
    g_string_free(lines->original, TRUE);
    g_string_free(lines->text, TRUE);
    g_free(lines);
}

/* Moves all whole characters from `unread` to the buffer, and skips those that are invalid. */
static void
convert_wide(lines_t *lines)
{
    size_t used = lines->buffer->len, left = lines->unread->len, room = MOST_GROWTH * left;
    char *in = lines->unread->str, *out = g_string_set_size(lines->buffer, used + room)->str + used;

    while (g_iconv(lines->wide, &in, &left, &out, &room) == (gsize)-1 && errno == EILSEQ && left >= 2) {
        in += 2;
        left -= 2;
    }
    g_string_truncate(lines->buffer, (size_t)(out - lines->buffer->str));
    g_string_erase(lines->unread, 0, in - lines->unread->str);
}

void
lines_feed(lines_t *lines, const uint8_t *bytes, size_t length)
{
    GString *unread = g_string_append_len(lines->unread, (const char *)bytes, (gssize)length);

    g_string_erase(lines->buffer, 0, (gssize)lines->start);
    lines->start = 0;
    if (!lines->knows_encoding) {
        if (unread->len < LEAST_SAMPLE)
            return;

        const char *encoding = encoding_detect_wide((const uint8_t *)unread->str, unread->len);
        GIConv converter = encoding ? g_iconv_open("UTF-8", encoding) : NULL;
        lines->wide = (intptr_t)converter == -1 ? NULL : converter;
        lines->knows_encoding = true;
    }
    if (lines->wide) {
        convert_wide(lines);
    } else {
        g_string_append_len(lines->buffer, unread->str, (gssize)unread->len);
        g_string_truncate(unread, 0);
    }
}

static bool
has_pattern(const char *text, const char *pattern)
{
    for (; *pattern; text++, pattern++) {
        if (*pattern == '9' ? !g_ascii_isdigit(*text) : *pattern == 'A' ? !g_ascii_isupper(*text) : *text != *pattern)
            return false;
    }
    return true;
}

static bool
starts_record(const lines_t *lines, const char *text)
{
    for (unsigned i = 0; i < lines->record_starts->len; i++) {
        if (has_pattern(text, lines->record_starts->pdata[i]))
            return true;
    }
    return false;
}

/* Stops at the line's end or at `limit`. `plain` says that there is nothing to clean up. */
static size_t
measure(const lines_t *lines, const char *text, size_t limit, bool *plain)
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
        if (kind == UNUSUAL || (kind == BRACKET && cleanup_colour_length(text + at) > 0))
            *plain = false;
        if (kind == COLON && at > SHORTEST_RECORD && text[at - 3] != ':' && starts_record(lines, text + at - 3)) {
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
        cleanup_line(start, length, lines->original);
    unquote(lines->original);
    length = lines->original->len;

    const char *original = lines->original->str;
    char *text = g_string_set_size(lines->text, length)->str;
    for (size_t i = 0; i < length; i++)
        text[i] = (char)(original[i] >= 'A' && original[i] <= 'Z' ? original[i] + ('a' - 'A') : original[i]);
    *line = (line_t){ text, original, length, lines->resumes };
}

bool
lines_next(lines_t *lines, bool at_end, line_t *line)
{
    const char *start = lines->buffer->str + lines->start;
    size_t available = lines->buffer->len - lines->start;
    bool plain;
    size_t length = measure(lines, start, MIN(available, MAX_LINE), &plain);

    if (length == available && (!at_end || available == 0))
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
    return lines->wide != NULL;
}
