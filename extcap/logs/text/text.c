/* Reads a file as text, and offers each line to the reader of each form.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "logs/text/text.h"

#include <string.h>

#include "logs/text/dump.h"
#include "logs/text/records.h"
#include "logs/text/saleae.h"
#include "logs/text/sigrok.h"

struct text {
    lines_t *lines;
    timeline_t timeline;
    sigrok_t sigrok;
    dump_t *dump;
    saleae_t *saleae;
    esphome_t *esphome;
    records_t *records;
    bool ending;
};

text_t *
text_new(collector_t *collector)
{
    text_t *text = g_new0(text_t, 1);

    text->lines = lines_new();
    text->sigrok.collector = collector;
    text->dump = dump_new(collector);
    text->saleae = saleae_new(collector, &text->timeline);
    text->esphome = esphome_new(collector);
    text->records = records_new(collector, &text->timeline, text->esphome);
    return text;
}

void
text_free(text_t *text)
{
    records_free(text->records);
    esphome_free(text->esphome);
    saleae_free(text->saleae);
    dump_free(text->dump);
    lines_free(text->lines);
    g_free(text);
}

static bool
read_row(text_t *text, const line_t *line)
{
    return sigrok_read(&text->sigrok, line) || dump_read(text->dump, line) || saleae_read(text->saleae, line);
}

static void
read_line(text_t *text, const line_t *line)
{
    if (!line->text[strspn(line->text, " \t")] || esphome_resume(text->esphome, line->text))
        return;
    if (!line->resumed && !records_go_on(text->records, line) && read_row(text, line))
        records_interrupt(text->records);
    else
        records_read(text->records, line);
}

void
text_feed(text_t *text, const uint8_t *bytes, size_t length)
{
    lines_feed(text->lines, bytes, length);
}

/* Some terminals write one endless line, and others start a line only when the next bytes come. */
void
text_pause(text_t *text)
{
    line_t line;

    if (!lines_peek_unfinished(text->lines, &line)) {
        esphome_give_up(text->esphome);
    } else if (!dump_starts_row(&line) && records_hold_frame(text->records, &line)) {
        lines_take_unfinished(text->lines);
        esphome_give_up(text->esphome);
        records_read(text->records, &line);
    }
}

void
text_end(text_t *text)
{
    lines_end(text->lines);
    text->ending = true;
}

bool
text_step(text_t *text)
{
    line_t line;

    if (dump_repeat(text->dump))
        return true;
    if (lines_next(text->lines, &line)) {
        read_line(text, &line);
        return true;
    }
    if (text->ending) {
        esphome_give_up(text->esphome);
        dump_end(text->dump);
    }
    return false;
}

bool
text_is_wide(const text_t *text)
{
    return lines_are_wide(text->lines);
}
