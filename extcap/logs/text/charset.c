/* Finds a log's encoding, and removes the colours and typography that would hide its hex.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "logs/text/charset.h"

#include <errno.h>
#include <string.h>

enum {
    LEAST_SAMPLE = 8,
    MOST_SAMPLE = 512,
    MOST_GROWTH = 3, /* UTF-8 bytes for one of any other encoding */
};

struct charset {
    bool known;
    GIConv wide, gbk; /* NULL where not needed or not to be had */
    GString *unread;  /* the sample, or later half a wide character */
    GString *utf8;
};

static GIConv
open_converter(const char *encoding)
{
    GIConv converter = encoding ? g_iconv_open("UTF-8", encoding) : NULL;

    return (intptr_t)converter == -1 ? NULL : converter;
}

charset_t *
charset_new(void)
{
    charset_t *charset = g_new(charset_t, 1);

    *charset = (charset_t){ .gbk = open_converter("GBK"), .unread = g_string_new(NULL), .utf8 = g_string_new(NULL) };
    return charset;
}

void
charset_free(charset_t *charset)
{
    if (charset->wide)
        g_iconv_close(charset->wide);
    if (charset->gbk)
        g_iconv_close(charset->gbk);
    g_string_free(charset->unread, TRUE);
    g_string_free(charset->utf8, TRUE);
    g_free(charset);
}

/* Without a mark, UTF-16 shows by the zero half of each ASCII character. */
static const char *
wide_encoding(const char *sample, size_t length)
{
    static const struct {
        const char *mark;
        size_t length;
        const char *encoding;
    } marks[] = { { "\xff\xfe\0\0", 4, "UTF-32LE" },
                  { "\0\0\xfe\xff", 4, "UTF-32BE" },
                  { "\xff\xfe", 2, "UTF-16LE" },
                  { "\xfe\xff", 2, "UTF-16BE" } };
    size_t zeros[2] = { 0 };

    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++) {
        if (memcmp(sample, marks[i].mark, marks[i].length) == 0)
            return marks[i].encoding;
    }
    for (size_t i = 0; i < length; i++)
        zeros[i % 2] += sample[i] == 0;
    if (MAX(zeros[0], zeros[1]) <= 8 * MIN(zeros[0], zeros[1]) + length / 8)
        return NULL;
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/* Appends what converts, and returns how many bytes are left. errno then tells why. */
static size_t
convert(GIConv converter, const char *text, size_t length, GString *out)
{
    size_t used = out->len, room = MOST_GROWTH * length;
    char *next = g_string_set_size(out, used + room)->str + used;

    g_iconv(converter, (char **)&text, &length, &next, &room);
    g_string_truncate(out, (size_t)(next - out->str));
    return length;
}

static void
convert_unread(charset_t *charset, GString *out)
{
    GString *unread = charset->unread;
    size_t left = unread->len;

    while (left >= 2) {
        left = convert(charset->wide, unread->str + unread->len - left, left, out);
        if (left < 2 || errno != EILSEQ)
            break;
        left -= 2;
    }
    g_string_erase(unread, 0, (gssize)(unread->len - left));
}

void
charset_narrow(charset_t *charset, const uint8_t *bytes, size_t length, GString *out)
{
    GString *unread = g_string_append_len(charset->unread, (const char *)bytes, (gssize)length);

    if (!charset->known) {
        if (unread->len < LEAST_SAMPLE)
            return;
        charset->known = true;
        charset->wide = open_converter(wide_encoding(unread->str, MIN(unread->len, MOST_SAMPLE)));
    }
    if (charset->wide) {
        convert_unread(charset, out);
    } else {
        g_string_append_len(out, unread->str, (gssize)unread->len);
        g_string_truncate(unread, 0);
    }
}

bool
charset_is_wide(const charset_t *charset)
{
    return charset->wide != NULL;
}

size_t
charset_colour_length(const char *text)
{
    size_t length = 1;

    while (g_ascii_isdigit(text[length]) || text[length] == ';')
        length++;
    return length > 1 && length < 16 && text[length] == 'm' ? length + 1 : 0;
}

/* The ways in which the escape character before a colour code survives copying. */
static void
drop_escape(GString *out)
{
    static const char *const spellings[] = { "\\033", "\\e", "\\x1b", "\\x1B", "\\u001b", "#033", "^[", "␛", "←" };

    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++) {
        size_t length = strlen(spellings[i]);

        if (out->len >= length && memcmp(out->str + out->len - length, spellings[i], length) == 0) {
            g_string_truncate(out, out->len - length);
            return;
        }
    }
}

static void
append_plain(GString *out, gunichar character)
{
    enum {
        FULL_WIDTH_FIRST = 0xff01,
        FULL_WIDTH_LAST = 0xff5e
    };

    if (character >= FULL_WIDTH_FIRST && character <= FULL_WIDTH_LAST)
        g_string_append_c(out, (char)(character - FULL_WIDTH_FIRST + '!'));
    else if (character == U'“' || character == U'”')
        g_string_append_c(out, '"');
    else if (character == U'‘' || character == U'’')
        g_string_append_c(out, '\'');
    else if (character == U'−')
        g_string_append_c(out, '-');
    else if (character == U'×')
        g_string_append_c(out, 'x');
    else if (g_unichar_isspace(character))
        g_string_append_c(out, ' ');
    else if (g_unichar_type(character) != G_UNICODE_FORMAT)
        g_string_append_unichar(out, character);
}

/* For a log in a saved web page. Returns how much of the text it took, which starts with an ampersand. */
static size_t
append_entity(GString *out, const char *text)
{
    static const struct {
        const char *name;
        char character;
    } entities[] = { { "&gt;", '>' }, { "&lt;", '<' }, { "&quot;", '"' }, { "&nbsp;", ' ' }, { "&", '&' } };
    size_t i = 0;

    while (strncmp(text, entities[i].name, strlen(entities[i].name)) != 0)
        i++;
    g_string_append_c(out, entities[i].character);
    return strlen(entities[i].name);
}

/* Tries UTF-8, then GBK, and else takes each byte for a Latin-1 character. */
static const char *
as_utf8(charset_t *charset, const char *text, size_t length)
{
    GString *utf8 = g_string_truncate(charset->utf8, 0);

    if (g_utf8_validate_len(text, length, NULL))
        return g_string_append_len(utf8, text, (gssize)length)->str;
    if (!charset->gbk || memchr(text, 0, length) || convert(charset->gbk, text, length, utf8) > 0) {
        g_string_truncate(utf8, 0);
        for (size_t i = 0; i < length; i++)
            g_string_append_unichar(utf8, text[i] ? (uint8_t)text[i] : ' ');
    }
    return utf8->str;
}

void
charset_clean(charset_t *charset, const char *text, size_t length, GString *out)
{
    for (text = as_utf8(charset, text, length); *text;) {
        if (text[0] == '\033' && text[1] == '[') {
            text += 2 + strspn(text + 2, "0123456789;?");
            text += g_ascii_isalpha(*text) ? 1 : 0;
        } else if (*text == '[' && charset_colour_length(text) > 0) {
            drop_escape(out);
            text += charset_colour_length(text);
        } else if (*text == '&') {
            text += append_entity(out, text);
        } else if (*text & 0x80) {
            append_plain(out, g_utf8_get_char(text));
            text = g_utf8_next_char(text);
        } else {
            g_string_append_c(out, *text++);
        }
    }
}
