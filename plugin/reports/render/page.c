/* The text that a renderer writes: wrapped paragraphs and aligned tables.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/render/page.h"

enum {
    LINE_WIDTH = 100
};

static size_t
width_on_screen(const char *text)
{
    size_t width = 0;

    for (; *text; text = g_utf8_next_char(text))
        width += g_unichar_iswide(g_utf8_get_char(text)) ? 2 : 1;
    return width;
}

void
page_paragraph(page_t *page, int indent, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *paragraph = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_auto(GStrv) words = g_strsplit(paragraph, " ", -1);
    size_t column = 0;
    for (char **word = words; *word; word++) {
        size_t width = width_on_screen(*word);

        if (page->wraps && word > words && column + 1 + width > LINE_WIDTH) {
            g_string_append_printf(page->text, "\n%*s", indent, "");
            column = (size_t)indent;
        } else if (word > words) {
            g_string_append_c(page->text, ' ');
            column++;
        }
        g_string_append(page->text, *word);
        column += width;
    }
    g_string_append_c(page->text, '\n');
}

void
page_start_link(page_t *page, unsigned number, uint32_t first_frame)
{
    if (page->text->len > 0)
        g_string_append_c(page->text, '\n');
    if (number > 0)
        g_string_append_printf(page->text, "Link %u, from frame %u\n\n", number, first_frame);
}

void
page_table(page_t *page, const GPtrArray *cells, unsigned columns)
{
    size_t *widths = wmem_alloc0_array(page->pool, size_t, columns);

    for (unsigned i = 0; i < cells->len; i++)
        widths[i % columns] = MAX(widths[i % columns], width_on_screen(cells->pdata[i]));
    for (unsigned i = 0; i < cells->len; i++) {
        g_string_append(page->text, cells->pdata[i]);
        if ((i + 1) % columns == 0)
            g_string_append_c(page->text, '\n');
        else
            g_string_append_printf(page->text, "%*s", (int)(widths[i % columns] - width_on_screen(cells->pdata[i])) + 2,
                                   "");
    }
}
