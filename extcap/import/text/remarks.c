/* Tells the words that someone wrote among a file's hex from the lines of a program's log.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/text/remarks.h"

static const char decoration[] = " \t`#/*-=_<>|;:,";

/* "12:00:01 connected", "[W] retry", "Info:MAIN:Time 12", {"uptime":12} and a table's titles with tabs between. */
static bool
is_log_line(const scanner_t *scanner, const char *text)
{
    static const char *const levels[] = { "trace", "verbose", "debug", "info", "notice", "warn", "warning", "error" };

    if (scanner->stamp.kind != STAMP_NONE && scanner->stamp.start <= text)
        return true;
    if (strchr(text, '\t') != strrchr(text, '\t'))
        return true;
    if (*text == '[' || *text == '{')
        return *text == '{' || strchr(text, ']') != scanner_end(scanner) - 1;
    for (size_t i = 0; i < G_N_ELEMENTS(levels); i++) {
        if (*text == *levels[i] && g_str_has_prefix(text, levels[i]) && text[strlen(levels[i])] == ':')
            return true;
    }
    return false;
}

/* A ruler such as "-----" has no letter, and a boot message at another baud rate has control characters. */
static bool
has_words(const char *text, const char *end)
{
    bool has_letter = false;

    for (; text < end; text++) {
        if (g_ascii_iscntrl(*text) && *text != '\t')
            return false;
        has_letter |= g_ascii_isalpha(*text) || *text & 0x80;
    }
    return has_letter;
}

void
remarks_read(scanner_t *scanner, note_kind_t kind, const char *text)
{
    const char *end = scanner_end(scanner);
    bool is_code_fence = g_str_has_prefix(text, "```");

    text += strspn(text, decoration);
    while (end > text && strchr(decoration, *scanner_original(scanner, end - 1)))
        end--;
    if (is_code_fence || scanner->line->resumed || (kind == NOTE_ABOVE && is_log_line(scanner, text)))
        return;
    if (has_words(text, end))
        collector_add_note(scanner->collector, kind, scanner_original(scanner, text), (size_t)(end - text));
}
