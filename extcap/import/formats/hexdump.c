/* Reads the rows of xxd, hexdump and od: an offset, groups of hex, and perhaps the same as text.
 *
 *     00000010: 55aa 0300 0001 0104 55aa 0001 0000 0055  U.......U......U
 *
 * A first row must look unmistakably like one. A later row only needs an offset that follows from the last, in hex or
 * in od's octal. That offset also tells how many rows a `*` stood for, and whether a last zero only filled a word.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/formats.h"

#include "import/text/hex.h"

enum {
    MAX_ROW = 256, /* as in xxd */
    HALF_ROW = 8,  /* some tools leave a wider gap after it */
    OD_DIGITS = 7, /* of an offset; plain hexdump has as many */
    PORTION = 256, /* rows */
    MAX_REPEATED = 1 << 28,
};

typedef struct {
    uint64_t offset[2]; /* read as hex, and as octal */
    size_t offset_digits;
    bool has_colon, has_text;
    size_t group, groups; /* digits in each, and how many */
    uint8_t bytes[MAX_ROW];
    size_t length;
} dump_row_t;

typedef struct {
    collector_t *collector;
    dump_row_t last, next;
    bool adjacent, starred, octal;
    bool owes_zero;   /* the last row ended in a zero that may only fill its last word */
    bool has_next;    /* `next` waits for the repeats before it */
    uint64_t repeats; /* of `last`, still to add */
} dump_t;

static const source_t source = { "hex dump", .line_form = LINES_STREAM };

/* Returns what follows the offset, or NULL. */
static const char *
read_offset(const char *text, dump_row_t *row)
{
    text += strspn(text, " \t`>");
    text += text[0] == '0' && text[1] == 'x' ? 2 : 0;
    row->offset_digits = hex_count_digits(text);
    if (row->offset_digits < 4 || (row->offset_digits > 8 && row->offset_digits != 16))
        return NULL;
    row->offset[0] = row->offset[1] = 0;
    for (size_t i = 0; i < row->offset_digits; i++) {
        row->offset[0] = row->offset[0] * 16 + hex_digit(text[i]);
        row->offset[1] = row->offset[1] * 8 + hex_digit(text[i]);
    }
    text += row->offset_digits;
    row->has_colon = *text == ':';
    text += row->has_colon;
    return !*text || *text == ' ' || *text == '\t' || *text == '`' ? text : NULL;
}

/* Plain hexdump and od print 16-bit words, low byte last. */
static bool
is_swapped(const dump_row_t *row)
{
    return !row->has_colon && row->group == 4 && row->offset_digits <= OD_DIGITS && row->offset_digits > 4;
}

/* Spaces are not compared, because web pages run them together. */
static bool
is_text_of(const dump_row_t *row, const char *text)
{
    for (size_t i = 0; i < row->length; i++) {
        char shown = g_ascii_isprint(row->bytes[i]) ? g_ascii_tolower((char)row->bytes[i]) : '.';

        if (shown == ' ')
            continue;
        while (*text == ' ')
            text++;
        if (*text++ != shown)
            return false;
    }
    return !text[strspn(text, " `")];
}

/* A wide gap sets the text off. Some tools leave two spaces after eight bytes too, and web pages leave only one. */
static bool
starts_text_column(const dump_row_t *row, const char *text, size_t gap)
{
    if (row->length == 0 || is_swapped(row))
        return false;
    return gap > 2 || (gap == 2 && (row->group > 2 || row->length % HALF_ROW != 0)) || is_text_of(row, text);
}

static void
read_groups(const char *text, dump_row_t *row)
{
    row->length = row->group = row->groups = 0;
    for (size_t count = 0; count == row->group; text += count) {
        const char *gap = text;

        while (*text == ' ' || *text == '\t' || (*text == '-' && row->length == HALF_ROW))
            text++;
        count = hex_count_digits(text);
        if (count == 0 || count % 2 || (row->group && count > row->group) || row->length + count / 2 > MAX_ROW ||
            (text[count] && !strchr(" \t`-", text[count])) || starts_text_column(row, text, (size_t)(text - gap)))
            break;
        hex_decode(text, count / 2, row->bytes + row->length);
        row->length += count / 2;
        row->group = MAX(row->group, count);
        row->groups++;
    }
    text += strspn(text, " \t`");
    row->has_text = *text != '\0';
}

/* Hex that is merely grouped must not lose its first group as an offset. */
static bool
starts_dump(const dump_row_t *row)
{
    bool is_round = row->offset[0] % HALF_ROW == 0 && row->offset[0] >> (4 * (row->offset_digits - 1)) == 0;

    if (row->length == 0 || row->group > 8)
        return false;
    if (row->has_colon)
        return is_round || row->offset_digits > 4;
    if (!is_round || row->group >= row->offset_digits)
        return false;
    if (row->offset_digits == 4)
        return row->length == (size_t)2 * HALF_ROW && (row->offset[0] == 0 || row->has_text);
    return row->length >= (size_t)2 * HALF_ROW ||
           (row->offset[0] == 0 && (row->has_text || row->offset_digits == OD_DIGITS));
}

static uint64_t
step(const dump_t *dump, bool octal)
{
    return dump->next.offset[octal] - dump->last.offset[octal];
}

/* The offset may be one short, where the last word was filled with a zero. */
static bool
goes_on(const dump_t *dump)
{
    const dump_row_t *last = &dump->last, *next = &dump->next;

    if (last->length == 0 || next->offset_digits != last->offset_digits || next->has_colon != last->has_colon ||
        (next->length == 0 && next->has_text))
        return false;
    if (dump->starred)
        return step(dump, dump->octal) <= MAX_REPEATED;
    return last->length - step(dump, false) <= 1 || last->length - step(dump, true) <= 1;
}

static void
add(dump_t *dump, const uint8_t *bytes, size_t length)
{
    collector_add(dump->collector, &(piece_t){ .source = &source, .bytes = bytes, .length = length });
}

static void
add_owed_zero(void *state, scanner_t *scanner G_GNUC_UNUSED)
{
    dump_t *dump = state;

    if (dump->owes_zero)
        add(dump, (const uint8_t *)"", 1);
    dump->owes_zero = false;
}

static void
add_next(dump_t *dump)
{
    dump_row_t *row = &dump->last;

    *row = dump->next;
    for (size_t i = 0; is_swapped(row) && i + 1 < row->length; i += 2) {
        uint8_t high = row->bytes[i];

        row->bytes[i] = row->bytes[i + 1];
        row->bytes[i + 1] = high;
    }
    dump->owes_zero = is_swapped(row) && row->bytes[row->length - 1] == 0;
    dump->has_next = false;
    add(dump, row->bytes, row->length - dump->owes_zero);
}

/* The offset of the next row tells how the last one went on. */
static void
finish_last(dump_t *dump)
{
    size_t length = dump->last.length;

    if (!dump->starred && (step(dump, false) == length) != (step(dump, true) == length) && dump->next.length > 0)
        dump->octal = step(dump, true) == length;
    if (!dump->starred && step(dump, false) != length && step(dump, true) != length)
        dump->owes_zero = false;
    if (dump->starred && step(dump, dump->octal) > length)
        dump->repeats = step(dump, dump->octal) / length - 1;
}

static bool
is_star(const char *text)
{
    text += strspn(text, " \t`>");
    return text[0] == '*' && !text[1 + strspn(text + 1, " \t`")];
}

static bool
feed(void *state, scanner_t *scanner, const line_t *line)
{
    dump_t *dump = state;

    dump->collector = scanner->collector;
    if (dump->adjacent && is_star(line->text))
        return dump->starred = true;

    const char *groups = read_offset(line->text, &dump->next);
    dump->adjacent = false;
    if (!groups)
        return false;
    read_groups(groups, &dump->next);
    if (goes_on(dump))
        finish_last(dump);
    else if (starts_dump(&dump->next))
        dump->octal = dump->next.offset_digits == OD_DIGITS && dump->next.group == 2;
    else
        return false;
    add_owed_zero(dump, scanner);
    dump->starred = false;
    return dump->has_next = dump->adjacent = true;
}

/* A `*` can stand for megabytes, which are added in portions. */
static bool
add_portion(void *state, scanner_t *scanner G_GNUC_UNUSED)
{
    dump_t *dump = state;

    if (!dump->has_next)
        return false;
    for (unsigned i = 0; i < PORTION && dump->repeats > 0; i++, dump->repeats--)
        add(dump, dump->last.bytes, dump->last.length);
    if (dump->repeats == 0)
        add_next(dump);
    return true;
}

static bool
starts_row(const line_t *line)
{
    dump_row_t row;

    return read_offset(line->text, &row) && row.offset[0] % HALF_ROW == 0 && row.offset_digits > 4;
}

const reader_t hexdump_reader = {
    .state_size = sizeof(dump_t),
    .feed = feed,
    .needs_whole_line = starts_row,
    .step = add_portion,
    .end = add_owed_zero,
};
