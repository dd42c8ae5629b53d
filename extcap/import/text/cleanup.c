/* Removes the colours and typography that would hide a line's hex.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/text/cleanup.h"

#include "support/encoding.h"

size_t
cleanup_colour_length(const char *text)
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

void
cleanup_line(const char *text, size_t length, GString *out)
{
    g_autofree char *utf8 = encoding_narrow_to_utf8(text, length);

    for (text = utf8; *text;) {
        if (text[0] == '\033' && text[1] == '[') {
            text += 2 + strspn(text + 2, "0123456789;?");
            text += g_ascii_isalpha(*text) ? 1 : 0;
        } else if (*text == '[' && cleanup_colour_length(text) > 0) {
            drop_escape(out);
            text += cleanup_colour_length(text);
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
