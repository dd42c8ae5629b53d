/* Reads a run of hex in any spelling, and records what the caller needs to tell it from words.
 *
 * A run is groups of digits with gaps between them: "55 AA 00", "55aa00", "0x55, 0xAA", "55h AAh" or "[55][AA]". It
 * ends at the first thing that is no group. Its first gap sets the separator, and a later one that differs marks the
 * run as mixed. A group with an odd number of digits ends the run, and is half a byte if it also ends the line. The
 * style that a run had is handed to the next, since a wrapped line alone may be too short to show it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/text/hex.h"

#include "import/collect/frames.h"

enum {
    LONGEST_NUMBER = 8, /* more digits than this are bytes, even if their count is odd */
    LONGEST_WORD = 8,
};

typedef struct {
    const char *digits, *end;
    size_t count;
    bool marked; /* by 0x or the like */
} group_t;

typedef struct {
    run_t run;
    bool has_word, has_padded, has_single;
} scan_t;

static bool
is_one_of(char character, const char *set)
{
    for (; *set; set++) {
        if (*set == character)
            return true;
    }
    return false;
}

static bool
is_line_end(const char *text)
{
    while (*text == ' ' || *text == '\t' || *text == '`')
        text++;
    return *text == '\0';
}

/* After a lost digit, unspaced hex is out of step until the next header: "…0455aa0007…" at an odd position. */
static size_t
digits_before_slip(const char *digits, size_t count)
{
    for (size_t at = 1; at + 10 <= count; at += 2) {
        const char *header = digits + at;

        if (header[0] == '5' && memcmp(header, "55aa0", 5) == 0 && header[5] <= '0' + WIRE_MAX_VERSION &&
            header[8] == '0' && header[9] == '0')
            return at;
    }
    return count;
}

/* Returns whether the text starts with a group, and not with a word such as "bad" in "badly". */
static bool
read_group(const char *text, group_t *group)
{
    size_t prefix = (text[0] == '0' || text[0] == '\\') && text[1] == 'x' ? 2 : text[0] == '$';
    const char *digits = text + prefix;
    size_t count = hex_count_digits(digits), end = digits_before_slip(digits, count);

    /* In "0x550xAA" the last digit starts the next prefix. */
    if (end == count && prefix && count > 1 && digits[count] == 'x' && digits[count - 1] == '0')
        end--;
    if (end < count) {
        *group = (group_t){ digits, digits + end, end & ~(size_t)1, prefix > 0 };
        return true;
    }

    /* C writes 0x55u, and assemblers write 55h and 0AAh. */
    bool is_one_byte = count == 2 || (count == 3 && digits[0] == '0');
    if (is_one_byte && digits[count] == (prefix ? 'u' : 'h'))
        *group = (group_t){ digits + count - 2, digits + count + 1, 2, true };
    else
        *group = (group_t){ digits, digits + count, count, prefix > 0 };
    return count > 0 && !g_ascii_isalnum(*group->end);
}

/* Short, all letters and with a vowel, like "added" or "face". Bytes give doubled letters more often, as in "aabb" and
 * "ffff", so those do not count. */
static bool
is_word(const char *digits, size_t count)
{
    bool has_vowel = false;

    if (count < 3 || count > LONGEST_WORD || digits[0] == digits[1])
        return false;
    for (size_t i = 0; i < count; i++) {
        if (g_ascii_isdigit(digits[i]) || (i > 0 && digits[i] == 'a' && digits[i - 1] == 'a'))
            return false;
        has_vowel |= digits[i] == 'a' || digits[i] == 'e';
    }
    return has_vowel && !g_strstr_len(digits, (gssize)count, "fff");
}

bool
hex_is_word(const char *text)
{
    size_t count = hex_count_digits(text);

    return is_word(text, count) || (text[count] != 'x' && g_ascii_isalpha(text[count]));
}

static bool
is_decimal(const group_t *group)
{
    for (size_t i = 0; i < group->count; i++) {
        if (group->digits[i] > '9')
            return false;
    }
    return !group->marked;
}

static bool
ends_with_magic(const run_t *run)
{
    return run->length >= WIRE_MAGIC_LENGTH &&
           frames_probe(run->bytes + run->length - WIRE_MAGIC_LENGTH, WIRE_MAGIC_LENGTH, NULL) != PROBED_NOISE;
}

static bool
follows_lone_magic(const run_t *run)
{
    return run->groups == 0 && !run->style.all_bytes &&
           frames_probe(run->style.lone, WIRE_MAGIC_LENGTH, NULL) != PROBED_NOISE;
}

/* Whether one digit is a byte without its leading zero, as printf("%x") writes it: "55 aa 0 7". At the end of a line
 * it is rather half a byte, unless the log has shown that it drops zeros, or gives each byte a line. */
static bool
is_whole_byte(const scan_t *scan, const group_t *group)
{
    bool drops_zeros = scan->has_single || (scan->run.style.unpadded && !scan->has_padded);

    if (drops_zeros || follows_lone_magic(&scan->run))
        return true;
    if (is_line_end(group->end))
        return false;
    return group->marked || (!scan->has_padded && ends_with_magic(&scan->run));
}

/* Hex in groups of a word's length has groups that spell words. */
static bool
may_be_word(const hex_style_t *style, const group_t *group)
{
    return !group->marked && !style->all_bytes && group->count != style->group && group->count > style->word_size &&
           is_word(group->digits, group->count);
}

/* Two groups of one length, as in "55aa 0007", show that hex comes in words. */
static void
learn_grouping(run_t *run, size_t digits)
{
    bool is_repeated = run->groups > 0 && digits == run->style.group;

    if (digits > LONGEST_WORD || (is_repeated && digits == 2))
        run->style.word_size = 0;
    else if (digits >= 4 && is_repeated)
        run->style.word_size = digits;
    run->style.group = digits;
}

/* `sure` stops growing at the first group that may be a word. */
static void
store(scan_t *scan, const group_t *group)
{
    run_t *run = &scan->run;

    if (group->count == 1 && !run->torn) {
        run->bytes[run->length++] = (uint8_t)hex_digit(group->digits[0]);
        scan->has_single = true;
    }
    hex_decode(group->digits, group->count / 2, run->bytes + run->length);
    run->length += group->count / 2;
    scan->has_padded |= group->count >= 2 && group->digits[0] == '0';
    scan->has_word |= may_be_word(&run->style, group);
    if (!scan->has_word) {
        run->sure = run->length;
        learn_grouping(run, group->count);
    }
    run->decimal = run->decimal && is_decimal(group);
    run->paired &= group->count <= 2;
    run->end = group->end;
    run->groups++;
}

/* Returns whether the run can go on. An odd group after single bytes, as the 115 in "55 aa 115", is a number. */
static bool
take_group(scan_t *scan, const group_t *group)
{
    run_t *run = &scan->run;

    if (group->count % 2 == 0 || (group->count == 1 && is_whole_byte(scan, group))) {
        store(scan, group);
        return true;
    }

    bool may_be_number = group->count > 1 && !group->marked && run->paired && run->groups > 0 && !run->style.all_bytes;
    if (is_line_end(group->end) && !may_be_number)
        run->torn = group->end[-1];
    if (run->torn || group->count > LONGEST_NUMBER)
        store(scan, group);
    return false;
}

/* What lies between two bytes in "[55][aa]" and "'55', 'aa'". */
static const char *
skip_brackets(const char *text)
{
    if (!is_one_of(*text, "]}>'\""))
        return NULL;
    text += 1 + strspn(text + 1, ", ");
    return is_one_of(*text, "[{<'\"") && hex_count_digits(text + 1) <= 2 ? text + 1 : NULL;
}

/* Spaces, emphasis and at most one other mark, which is returned in `mark`. */
static const char *
skip_gap(const char *text, char *mark)
{
    for (*mark = ' ';; text++) {
        if (*text == ' ' || *text == '\t' || *text == '*' || *text == '`')
            continue;
        if (!g_ascii_ispunct(*text) || (*mark != ' ' && *text != '|') || is_one_of(*text, "()[]{}<>'\"\\$"))
            return text;
        *mark = *text;
    }
}

/* In "12: 55 aa" the first number is set off from the frame, by another gap or by its width. */
static bool
follows_counter(const run_t *run, const group_t *group, char gap)
{
    char next_gap;

    if (!run->decimal || (strncmp(group->digits, "55", 2) != 0 && strncmp(group->digits, "ff", 2) != 0))
        return false;
    skip_gap(group->end, &next_gap);
    return group->count != 2 * run->length || next_gap != gap;
}

/* Finds the next group and notes the gap before it. The gap after a line's number or address does not set the
 * separator. */
static bool
advance(run_t *run, group_t *group)
{
    char gap = ']';
    const char *next = run->paired ? skip_brackets(run->end) : NULL;

    if (!read_group(next ? next : skip_gap(run->end, &gap), group))
        return false;
    if (run->groups == 1 && follows_counter(run, group, gap))
        run->counter = run->length;
    if (run->groups == 1 && run->length > 1 && group->count == 2 &&
        frames_probe(run->bytes, WIRE_MAGIC_LENGTH, NULL) == PROBED_NOISE)
        run->address = run->length;
    if (run->groups == (run->counter || run->address ? 2 : 1))
        run->style.separator = gap;
    if (run->groups == 1 || gap == run->style.separator)
        return true;
    if (!is_one_of(gap, " ,:.-;|]"))
        return false;
    run->mixed = true;
    return true;
}

/* A line can also end inside the prefix of a byte. */
static void
take_torn_prefix(run_t *run)
{
    const char *next = skip_gap(run->end, &(char){ 0 });

    if ((next[0] == '0' || next[0] == '\\') && next[1] == 'x' && is_line_end(next + 2)) {
        run->end = next + 2;
    } else if (next[0] == '\\' && is_line_end(next + 1)) {
        run->end = next + 1;
        run->torn = '\\';
    }
}

/* Serial.println(byte, HEX) gives each byte a line, without its leading zero. */
static void
learn_lone_bytes(run_t *run)
{
    bool is_lone = run->length == 1 && !run->torn && is_line_end(run->end);

    run->style.lone[0] = is_lone ? run->style.lone[1] : 0;
    run->style.lone[1] = is_lone ? run->bytes[0] : 0;
}

run_t
hex_read(const char *text, const hex_style_t *style, uint8_t *buffer)
{
    scan_t scan = { .run = { text, text, .decimal = true, .paired = true, .style = *style } };
    group_t group;
    bool more = read_group(text, &group);

    scan.run.bytes = buffer;
    while (more)
        more = take_group(&scan, &group) && advance(&scan.run, &group);
    if (!scan.run.torn)
        take_torn_prefix(&scan.run);
    scan.run.style.unpadded = scan.has_single || (style->unpadded && !scan.has_padded);
    learn_lone_bytes(&scan.run);
    return scan.run;
}

static uint8_t
read_escape(const char **cursor)
{
    static const char names[] = "abtnvfr"; /* of the codes from 7 on */
    const char *text = *cursor, *name = strchr(names, *text);

    if (*text == 'x' && g_ascii_isxdigit(text[1]) && g_ascii_isxdigit(text[2])) {
        *cursor += 3;
        return (uint8_t)(hex_digit(text[1]) << 4 | hex_digit(text[2]));
    }
    ++*cursor;
    if (name)
        return (uint8_t)('\a' + (name - names));
    return *text == 'e' ? '\033' : *text == '0' ? 0 : (uint8_t)*text;
}

run_t
hex_read_string(const char *text, char quote, uint8_t *buffer, size_t *used)
{
    run_t run = { .bytes = buffer };
    const char *next = text;

    while (*next && *next != quote) {
        char character = *next++;

        buffer[run.length++] = character == '\\' && *next ? read_escape(&next) : (uint8_t)character;
    }
    run.sure = run.length;
    *used = (size_t)(next - text);
    return run;
}

bool
hex_ends_line(const run_t *run)
{
    const char *text = run->end;

    while (*text && !g_ascii_isalnum(*text))
        text++;
    return *text == '\0';
}

/* A length or a count may follow a frame with a wrong checksum as it does any other. */
static size_t
end_of_frames(const run_t *run)
{
    size_t end = frames_last_end(run->bytes, run->length), damaged = 0;

    if (end > 0 || frames_probe(run->bytes, run->length, &damaged) != PROBED_DAMAGED)
        return end;
    return run->length - damaged <= LONGEST_NUMBER / 2 ? damaged : 0;
}

/* In "55 AA … 04 added 10 bytes" only the frames' ends tell where the bytes stop. */
void
hex_trim(run_t *run)
{
    const char *after = run->end + strspn(run->end, " \t");
    bool runs_into_words = run->groups > 1 && (run->mixed || g_ascii_isalnum(*after));

    if (run->sure == run->length && !runs_into_words)
        return;

    size_t end = end_of_frames(run);
    run->length = MAX(run->sure, end);

    size_t left = run->length - end;
    if (end > 0 && runs_into_words && frames_find(run->bytes + end, left, PROBED_HALF_HEADER) == left)
        run->length = end;
}
