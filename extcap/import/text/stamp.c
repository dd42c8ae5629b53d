/* Reads the time stamps that loggers, terminals and logic analysers print.
 *
 * Every line has one, so this is the one syntax that is read without regular expressions for the sake of
 * speed. Each read_ function moves its cursor only if it succeeds.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/text/stamp.h"

#include <math.h>

enum {
    FIRST_YEAR = 1970,
    LAST_YEAR = 2200,
    JULIAN_DAY_OF_1970 = 719163,
    NO_DAY = -1,
    MAX_ELAPSED_SECONDS = 900000000,
};

typedef enum {
    HALF_UNKNOWN,
    HALF_MORNING,
    HALF_AFTERNOON,
} half_t;

static bool
read_number(const char **cursor, unsigned least_digits, unsigned most_digits, int64_t *value)
{
    const char *text = *cursor;
    unsigned digits = 0;

    for (*value = 0; digits <= most_digits && g_ascii_isdigit(text[digits]); digits++)
        *value = *value * 10 + (text[digits] - '0');
    if (digits < least_digits || digits > most_digits)
        return false;
    *cursor += digits;
    return true;
}

static bool
read_one_of(const char **cursor, const char *characters)
{
    for (; *characters; characters++) {
        if (**cursor == *characters) {
            ++*cursor;
            return true;
        }
    }
    return false;
}

static void
read_fraction(const char **cursor, const char *points, unsigned least_digits, stamp_t *stamp)
{
    const char *text = *cursor;
    int64_t ns = 0, scale = NS_PER_SECOND;

    if (!read_one_of(&text, points))
        return;
    for (; g_ascii_isdigit(*text); text++)
        ns += (*text - '0') * (scale /= 10);
    if (text - *cursor <= least_digits || g_ascii_isxdigit(*text))
        return;
    stamp->ns += ns;
    stamp->has_fraction = true;
    *cursor = text;
}

static half_t
read_half(const char **cursor)
{
    static const struct {
        const char *word;
        half_t half;
    } words[] = { { "am", HALF_MORNING },     { "pm", HALF_AFTERNOON },   { "a.m.", HALF_MORNING },
                  { "p.m.", HALF_AFTERNOON }, { "a. m.", HALF_MORNING },  { "p. m.", HALF_AFTERNOON },
                  { "上午", HALF_MORNING },   { "下午", HALF_AFTERNOON }, { "오전", HALF_MORNING },
                  { "오후", HALF_AFTERNOON }, { "午前", HALF_MORNING },   { "午後", HALF_AFTERNOON } };
    const char *text = *cursor + (**cursor == ' ');

    if (*text != 'a' && *text != 'p' && !(*text & 0x80))
        return HALF_UNKNOWN;
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++) {
        size_t length = strlen(words[i].word);

        if (strncmp(text, words[i].word, length) == 0 && !g_ascii_isalpha(text[length])) {
            *cursor = text + length;
            return words[i].half;
        }
    }
    return HALF_UNKNOWN;
}

/* Hex with colons goes on after the third pair, and a time does not. */
static bool
read_time_of_day(const char **cursor, const char *colons, half_t *half, stamp_t *stamp)
{
    const char *text = *cursor;
    int64_t hour, minute, second;

    if (!read_number(&text, 1, 2, &hour) || !read_one_of(&text, colons) || !read_number(&text, 2, 2, &minute) ||
        !read_one_of(&text, colons) || !read_number(&text, 2, 2, &second))
        return false;
    read_fraction(&text, ".", 1, stamp);
    read_fraction(&text, ",:", 3, stamp);
    if (hour > 23 || minute > 59 || second > 60 ||
        (text[0] == ':' && g_ascii_isxdigit(text[1]) && !stamp->has_fraction))
        return false;
    if (*half == HALF_UNKNOWN)
        *half = read_half(&text);
    if (*half != HALF_UNKNOWN)
        hour = hour % 12 + (*half == HALF_AFTERNOON ? 12 : 0);
    stamp->ns += ((hour * 60 + minute) * 60 + second) * NS_PER_SECOND;
    *cursor = text;
    return true;
}

static int32_t
day_number(int64_t year, int64_t month, int64_t day)
{
    GDate date;

    year += year < 100 ? 2000 : 0;
    if (year < FIRST_YEAR || year > LAST_YEAR || month > 12 || day > 31 ||
        !g_date_valid_dmy((GDateDay)day, (GDateMonth)month, (GDateYear)year))
        return NO_DAY;
    g_date_clear(&date, 1);
    g_date_set_dmy(&date, (GDateDay)day, (GDateMonth)month, (GDateYear)year);
    return (int32_t)g_date_get_julian(&date) - JULIAN_DAY_OF_1970;
}

/* Only slashes with AM and PM suggest that the month comes first. Fails on the 0000-00-00 of a clock that is not set.
 */
static bool
settle_date(const int64_t parts[3], bool american, stamp_t *stamp)
{
    bool year_first = parts[0] > 31;
    int32_t first =
        year_first ? day_number(parts[0], parts[1], parts[2]) : day_number(parts[2], parts[!american], parts[american]);
    int32_t second = year_first ? first : day_number(parts[2], parts[american], parts[!american]);

    stamp->day = first == NO_DAY ? second : first;
    stamp->other_day = second == NO_DAY ? first : second;
    return stamp->day != NO_DAY;
}

static bool
read_date_parts(const char **cursor, int64_t parts[3], char *separator)
{
    const char *text = *cursor;

    for (int i = 0; i < 3; i++) {
        if (!read_number(&text, 1, 4, &parts[i]))
            return false;
        if (i == 2)
            break;
        *separator = *text;
        if (!read_one_of(&text, "-/."))
            return false;
        read_one_of(&text, " ");
    }
    *cursor = text;
    return true;
}

static void
read_zone(const char **cursor, stamp_t *stamp)
{
    const char *text = *cursor;
    int64_t hours = 0, minutes = 0;

    if (!read_one_of(&text, "z") && !(read_one_of(&text, "+-") && read_number(&text, 2, 2, &hours) &&
                                      read_one_of(&text, ":") && read_number(&text, 2, 2, &minutes)))
        return;
    stamp->kind = STAMP_ABSOLUTE;
    stamp->ns += stamp->day * NS_PER_DAY - (**cursor == '-' ? -60 : 60) * (hours * 60 + minutes) * NS_PER_SECOND;
    *cursor = text;
}

static bool
read_dated(const char **cursor, stamp_t *stamp)
{
    const char *text = *cursor;
    int64_t parts[3];
    char separator = 0;

    if (!read_date_parts(&text, parts, &separator))
        return false;
    text += strspn(text, ".,");

    half_t half = read_half(&text);
    const char *gap = text;
    text += strspn(text, " \tt_-");
    if ((text == gap && half == HALF_UNKNOWN) || !read_time_of_day(&text, ":.", &half, stamp))
        return false;
    stamp->kind = settle_date(parts, separator == '/' && half != HALF_UNKNOWN, stamp) ? STAMP_LOCAL : STAMP_TIME_OF_DAY;
    if (stamp->kind == STAMP_LOCAL)
        read_zone(&text, stamp);
    *cursor = text;
    return true;
}

static bool
read_undated(const char **cursor, stamp_t *stamp)
{
    stamp->kind = STAMP_TIME_OF_DAY;
    return read_time_of_day(cursor, ":", &(half_t){ HALF_UNKNOWN }, stamp);
}

/* Ten digits for seconds or thirteen for milliseconds. Only what follows tells them from hex. */
static bool
read_unix(const char **cursor, stamp_t *stamp)
{
    const char *text = *cursor;
    int64_t number;

    if ((*text != '1' && *text != '2') || !read_number(&text, 10, 13, &number) ||
        (text - *cursor != 10 && text - *cursor != 13))
        return false;
    stamp->kind = STAMP_ABSOLUTE;
    stamp->has_fraction = text - *cursor == 13;
    stamp->ns = number * (stamp->has_fraction ? NS_PER_SECOND / 1000 : NS_PER_SECOND);
    read_fraction(&text, ".", 1, stamp);
    if (!*text || !strchr(stamp->has_fraction ? ",;:\t\"] " : ",;:\t\"]", *text))
        return false;
    *cursor = text;
    return true;
}

/* Dotted hex and numbered headings have fewer than three digits after the point. */
static bool
read_elapsed(const char **cursor, stamp_t *stamp)
{
    const char *text = *cursor;
    int64_t seconds;

    if (!read_number(&text, 1, 8, &seconds))
        return false;
    stamp->kind = STAMP_ELAPSED;
    stamp->ns = seconds * NS_PER_SECOND;
    read_fraction(&text, ".", 3, stamp);
    read_one_of(&text, "s");
    if (!stamp->has_fraction || !*text || !strchr(" \t,;:])", *text))
        return false;
    *cursor = text;
    return true;
}

/* ESP-IDF starts a line with the level and the milliseconds since boot: "I (1234) tag:". */
static bool
read_uptime(const char **cursor, stamp_t *stamp)
{
    const char *text = *cursor;
    int64_t ms;

    if (!read_one_of(&text, "ewidv") || !read_one_of(&text, " ") || !read_one_of(&text, "(") ||
        !read_number(&text, 1, 10, &ms) || !read_one_of(&text, ")"))
        return false;
    stamp->kind = STAMP_ELAPSED;
    stamp->ns = ms * (NS_PER_SECOND / 1000);
    stamp->has_fraction = true;
    *cursor = text;
    return true;
}

enum {
    CLOCK_SYNTAXES = 2 /* the first rows, which are safe in the middle of a line */
};

static bool (*const syntaxes[])(const char **cursor, stamp_t *stamp) = {
    read_undated, read_dated, read_unix, read_elapsed, read_uptime,
};

static bool
read_stamp(const char *text, size_t syntax_count, stamp_t *stamp)
{
    for (size_t i = 0; i < syntax_count; i++) {
        *stamp = (stamp_t){ .start = text, .end = text };
        if (syntaxes[i](&stamp->end, stamp))
            return true;
    }
    stamp->kind = STAMP_NONE;
    return false;
}

bool
stamp_read_leading(const char *line, stamp_t *stamp)
{
    const char *text = line;

    while (*text && !g_ascii_isalnum(*text))
        text++;
    /* Digits before a quote that never opened are the wrapped end of a string of hex. */
    return read_stamp(text, G_N_ELEMENTS(syntaxes), stamp) && (text > line || *stamp->end != '"');
}

/* Spares the bytes of spaced hex a closer look. */
static bool
may_start_clock(const char *text)
{
    while (g_ascii_isdigit(*text))
        text++;
    return g_ascii_ispunct(*text);
}

bool
stamp_search(const char *text, const char *limit, stamp_t *stamp)
{
    for (char before = ' '; text < limit; before = *text++) {
        if (g_ascii_isdigit(*text) && !g_ascii_isalnum(before) && before != ':' && may_start_clock(text) &&
            read_stamp(text, CLOCK_SYNTAXES, stamp))
            return true;
    }
    return false;
}

/* What may follow a number of seconds, including a spreadsheet's ways to make it negative. */
static double
factor_of(const char *suffix)
{
    static const struct {
        const char *suffix;
        double factor;
    } suffixes[] = { { "", 1 },      { "s", 1 },     { "ms", 1e-3 }, { "us", 1e-6 }, { "µs", 1e-6 },
                     { "μs", 1e-6 }, { "ns", 1e-9 }, { "-", -1 },    { ")", -1 } };

    for (size_t i = 0; i < G_N_ELEMENTS(suffixes); i++) {
        if (strcmp(suffix + (*suffix == ' '), suffixes[i].suffix) == 0)
            return suffixes[i].factor;
    }
    return NAN;
}

static bool
read_seconds(const char *cell, size_t length, stamp_t *stamp)
{
    char number[40], *end;

    if (length == 0 || length >= sizeof number || memchr(cell, 'x', length))
        return false;
    for (size_t i = 0; i < length; i++)
        number[i] = (char)(cell[i] == ',' ? '.' : cell[i]);
    number[length] = '\0';

    double seconds = g_ascii_strtod(number + (number[0] == '('), &end);
    seconds *= factor_of(end);
    if (end == number || !(ABS(seconds) < MAX_ELAPSED_SECONDS))
        return false;
    *stamp = (stamp_t){ .kind = STAMP_ELAPSED,
                        .ns = (int64_t)(seconds * NS_PER_SECOND + (seconds < 0 ? -0.5 : 0.5)),
                        .has_fraction = true };
    return true;
}

bool
stamp_read_cell(const char *cell, size_t length, stamp_t *stamp)
{
    if (memchr(cell, ':', length))
        return read_stamp(cell, CLOCK_SYNTAXES, stamp);
    return read_seconds(cell, length, stamp) || read_stamp(cell, G_N_ELEMENTS(syntaxes), stamp);
}
