/* Reads one byte as a logic analyser shows it: in hex, decimal, binary or as a character.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/text/radix.h"

#include "import/text/hex.h"

/* Spaces and underscores may group binary digits. */
static bool
read_digits(const char *text, size_t length, unsigned base, uint8_t *byte)
{
    unsigned value = 0;

    for (size_t i = 0; i < length; i++) {
        if (base == 2 && (text[i] == ' ' || text[i] == '_'))
            continue;
        if (!g_ascii_isxdigit(text[i]) || hex_digit(text[i]) >= base)
            return false;
        value = value * base + hex_digit(text[i]);
        if (value > UINT8_MAX)
            return false;
    }
    *byte = (uint8_t)value;
    return length > 0;
}

/* 0x55, 0b01010101, [55], and anything that ends in (0x55). */
static bool
read_marked(const char *text, size_t length, uint8_t *byte)
{
    if (length > 6 && text[length - 1] == ')' && g_ascii_strncasecmp(text + length - 6, "(0x", 3) == 0)
        return read_digits(text + length - 3, 2, 16, byte);
    if (length == 4 && text[0] == '[' && text[3] == ']')
        return read_digits(text + 1, 2, 16, byte);
    if (length == 8 && read_digits(text, length, 2, byte))
        return true;
    if (length < 3 || text[0] != '0')
        return false;
    if (text[1] == 'x' || text[1] == 'X')
        return length <= 6 && read_digits(text + 2, length - 2, 16, byte);
    return (text[1] == 'b' || text[1] == 'B') && read_digits(text + 2, length - 2, 2, byte);
}

static bool
read_number(radix_t *radix, const char *text, size_t length, uint8_t *byte)
{
    bool is_pair = length == 2 && g_ascii_isxdigit(text[0]) && g_ascii_isxdigit(text[1]);

    if (length == 1 && *radix == RADIX_ASCII)
        return false;
    if (is_pair && (*radix == RADIX_HEX || text[0] == '0' || !read_digits(text, length, 10, byte) ||
                    (*radix == RADIX_UNKNOWN && memcmp(text, "55", 2) == 0))) {
        *radix = RADIX_HEX;
        return read_digits(text, length, 16, byte);
    }
    /* A spreadsheet may have made 85.0 of 85. */
    while (length > 2 && text[length - 1] == '0' && (memchr(text, '.', length) || memchr(text, ',', length)))
        length -= g_ascii_isdigit(text[length - 2]) ? 1 : 2;
    if (length > 3 || !read_digits(text, length, 10, byte))
        return false;
    *radix = length > 1 && *radix != RADIX_ASCII ? RADIX_DECIMAL : *radix;
    return true;
}

/* U, \xAA, '170' and COMMA. */
static bool
read_character(const char *text, size_t length, uint8_t *byte)
{
    static const struct {
        const char *name;
        uint8_t byte;
    } names[] = { { "COMMA", ',' }, { "' '", ' ' }, { "\"\"", '"' } };
    char escape[5] = { 0 };
    uint8_t bytes[sizeof escape];

    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        *byte = names[i].byte;
        if (length == strlen(names[i].name) && memcmp(text, names[i].name, length) == 0)
            return true;
    }
    if (length > 2 && text[0] == '\'' && text[length - 1] == '\'')
        return read_digits(text + 1, length - 2, 10, byte);
    if (length == 2 && g_utf8_get_char_validated(text, 2) - 0x80 < 0x80) {
        *byte = (uint8_t)g_utf8_get_char(text);
        return true;
    }
    if (length >= sizeof escape || hex_read_string(memcpy(escape, text, length), '\0', bytes, &length).length != 1)
        return false;
    *byte = bytes[0];
    return true;
}

bool
radix_read(radix_t *radix, const char *text, size_t length, uint8_t *byte)
{
    if (read_marked(text, length, byte) || read_number(radix, text, length, byte))
        return true;
    if (!read_character(text, length, byte))
        return false;
    *radix = RADIX_ASCII;
    return true;
}
