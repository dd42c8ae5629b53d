/* Finds the encoding of a file that a user saved, be it a log or a product definition.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "support/encoding.h"

#include <glib.h>
#include <stdbool.h>

enum {
    SAMPLE_BYTES = 512
};

/* Without a byte-order mark, wide text shows by the zero bytes of its ASCII characters. They fall on the same
 * positions all along, as the zeros of raw UART bytes do not. */
const char *
encoding_detect_wide(const uint8_t *bytes, size_t length)
{
    static const struct {
        const char *mark;
        size_t width;
        const char *encoding;
    } encodings[] = { { "\xff\xfe\0\0", 4, "UTF-32LE" },
                      { "\0\0\xfe\xff", 4, "UTF-32BE" },
                      { "\xff\xfe", 2, "UTF-16LE" },
                      { "\xfe\xff", 2, "UTF-16BE" } };
    size_t zeros[4] = { 0 };

    for (size_t i = 0; i < G_N_ELEMENTS(encodings); i++) {
        if (length >= encodings[i].width && memcmp(bytes, encodings[i].mark, encodings[i].width) == 0)
            return encodings[i].encoding;
    }
    length = MIN(length, SAMPLE_BYTES) / 4 * 4;
    for (size_t i = 0; i < length; i++)
        zeros[i % 4] += bytes[i] == 0;
    if (length > 0 && zeros[2] + zeros[3] == length / 2)
        return "UTF-32LE";
    if (length > 0 && zeros[0] + zeros[1] == length / 2)
        return "UTF-32BE";

    size_t even = zeros[0] + zeros[2], odd = zeros[1] + zeros[3];
    if (MAX(even, odd) <= 8 * MIN(even, odd) + length / 8)
        return NULL;
    return odd > even ? "UTF-16LE" : "UTF-16BE";
}

/* Whether two bytes above 127 are letters of a Western word, as in "Größe" or "süß". */
static bool
is_western_pair(const uint8_t *bytes, size_t length, size_t at)
{
    uint8_t before = at > 0 ? bytes[at - 1] : 0, after = at + 2 < length ? bytes[at + 2] : 0;

    return bytes[at] >= 0xc0 && bytes[at + 1] >= 0xc0 &&
           (g_ascii_islower(before) || g_ascii_islower(after) || (g_ascii_isalpha(before) && g_ascii_isalpha(after)));
}

/* Most Windows-1252 is valid GBK too, but its bytes above 127 mostly stand alone, and Chinese ones come in runs. */
static bool
looks_chinese(const uint8_t *bytes, size_t length)
{
    size_t chinese = 0, western = 0;

    for (size_t at = 0; at < length; at++) {
        size_t run = 0;

        while (at + run < length && bytes[at + run] > 127)
            run++;
        if (run == 1 || (run == 2 && is_western_pair(bytes, length, at)))
            western += run;
        else
            chinese += run;
        at += run;
    }
    return chinese > western;
}

char *
encoding_narrow_to_utf8(const char *text, size_t length)
{
    char *narrow = g_string_free(g_string_new_len(text, (gssize)length), FALSE);

    for (char *zero = narrow; (zero = memchr(zero, 0, length - (size_t)(zero - narrow)));)
        *zero = ' ';
    if (g_utf8_validate_len(narrow, length, NULL))
        return narrow;

    /* A Windows that lacks GB18030, as Wine does, still has GBK. Windows-1252 leaves five bytes undefined, and Latin-1
     * none. */
    static const char *const encodings[] = { "GB18030", "GBK", "WINDOWS-1252", "ISO-8859-1" };
    const size_t first_western = 2;
    char *utf8 = NULL;
    for (size_t i = looks_chinese((const uint8_t *)narrow, length) ? 0 : first_western;
         !utf8 && i < G_N_ELEMENTS(encodings); i++)
        utf8 = g_convert(narrow, (gssize)length, "UTF-8", encodings[i], NULL, NULL, NULL);
    if (!utf8)
        utf8 = g_utf8_make_valid(narrow, (gssize)length);
    g_free(narrow);
    return utf8;
}
