/* Reads a run of hex in any spelling, and records what the caller needs to tell it from words.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* How the log has written its hex so far. Starts as zeros. */
typedef struct {
    size_t group;     /* digits in the last group */
    size_t word_size; /* digits in each group where hex comes in 16-bit or 32-bit words, else 0 */
    char separator;   /* the punctuation between groups, else a space, else 0 */
    bool unpadded;    /* leading zeros are left out, so one digit is a byte */
    bool all_bytes;   /* this line is known to hold no words or numbers */
    uint8_t lone[2];  /* the last two bytes if each had a line to itself, else zeros */
} hex_style_t;

typedef struct {
    const char *start, *end;
    uint8_t *bytes;
    size_t length;
    size_t sure;    /* the bytes before the first group that may be a word, such as "face" */
    size_t counter; /* the bytes of a first group that may be a line's number */
    size_t address; /* the bytes of a wide first group before single bytes */
    unsigned groups;
    char torn;    /* the start of a byte that the line's end tore apart, or 0 */
    bool decimal; /* no group has a letter or a prefix */
    bool paired;  /* each group is one byte */
    bool mixed;   /* the separator changes */
    hex_style_t style;
} run_t;

/* Reads lower-case text from its first character. `buffer` needs as many bytes as the text has. */
run_t hex_read(const char *text, const hex_style_t *style, uint8_t *buffer);

/* Reads a string with C escapes, in its own case, from after the opening quote. Sets no `start` or `end`
 * but returns the string's length in `used`. */
run_t hex_read_string(const char *text, char quote, uint8_t *buffer, size_t *used);

/* Whether the text starts with a word of the letters a to f, such as "added". */
bool hex_is_word(const char *text);

/* Whether nothing but punctuation follows the run on its line. */
bool hex_ends_line(const run_t *run);

/* Drops the words and numbers that follow the run's frames and only look like more bytes. */
void hex_trim(run_t *run);

/* The value of a digit that is known to be one. */
static inline unsigned
hex_digit(char digit)
{
    return (unsigned)(digit & 0xf) + (digit > '9' ? 9 : 0);
}

/* Stores `count` bytes from twice as many digits. */
static inline void
hex_decode(const char *digits, size_t count, uint8_t *bytes)
{
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)(hex_digit(digits[2 * i]) << 4 | hex_digit(digits[2 * i + 1]));
}

static inline size_t
hex_count_digits(const char *text)
{
    size_t count = 0;

    while (g_ascii_isxdigit(text[count]))
        count++;
    return count;
}
