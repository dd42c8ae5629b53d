/* A report is text made from one link's records, once the whole capture has been read.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/report.h"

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
report_paragraph(report_t *report, int indent, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *paragraph = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_auto(GStrv) words = g_strsplit(paragraph, " ", -1);
    size_t column = 0;
    for (char **word = words; *word; word++) {
        size_t width = width_on_screen(*word);

        if (report->wraps && word > words && column + 1 + width > LINE_WIDTH) {
            g_string_append_printf(report->text, "\n%*s", indent, "");
            column = (size_t)indent;
        } else if (word > words) {
            g_string_append_c(report->text, ' ');
            column++;
        }
        g_string_append(report->text, *word);
        column += width;
    }
    g_string_append_c(report->text, '\n');
}

void
report_table(report_t *report, const GPtrArray *cells, unsigned columns)
{
    size_t *widths = wmem_alloc0_array(report->pool, size_t, columns);

    for (unsigned i = 0; i < cells->len; i++)
        widths[i % columns] = MAX(widths[i % columns], width_on_screen(cells->pdata[i]));
    for (unsigned i = 0; i < cells->len; i++) {
        g_string_append(report->text, cells->pdata[i]);
        if ((i + 1) % columns == 0)
            g_string_append_c(report->text, '\n');
        else
            g_string_append_printf(report->text, "%*s",
                                   (int)(widths[i % columns] - width_on_screen(cells->pdata[i])) + 2, "");
    }
}

const link_state_t *
report_final_state(const report_t *report)
{
    const link_state_t *last[FRAMING_COUNT] = { 0 };
    unsigned frames[FRAMING_COUNT] = { 0 };
    framing_id_t commonest = FRAMING_TUYA;

    for (unsigned i = 0; i < report->count; i++) {
        const frame_record_t *record = report->records[i];

        if (!record_was_whole(record))
            continue;
        last[record->framing] = record->state;
        if (++frames[record->framing] > frames[commonest])
            commonest = record->framing;
    }
    return last[commonest];
}
