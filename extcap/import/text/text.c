/* Reads a file as text. Each line is offered to every reader, and what none takes is searched for hex.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/text/text.h"

#include "import/text/labels.h"
#include "import/text/records.h"

struct text {
    const reader_t *const *readers;
    GPtrArray *states;        /* one for each reader */
    GPtrArray *record_starts; /* of all readers */
    lines_t *lines;
    scanner_t scanner;
    records_t *records;
    bool ending;
};

text_t *
text_new(collector_t *collector, const reader_t *const *readers, const levels_options_t *options)
{
    text_t *text = g_new(text_t, 1);

    *text = (text_t){ readers, g_ptr_array_new_with_free_func(g_free), .record_starts = g_ptr_array_new() };
    for (; *readers; readers++) {
        g_ptr_array_add(text->states, g_malloc0((*readers)->state_size));
        for (const char *const *start = (*readers)->record_starts; start && *start; start++)
            g_ptr_array_add(text->record_starts, (void *)*start);
    }
    text->lines = lines_new(text->record_starts);
    text->scanner.collector = collector;
    text->scanner.levels_options = options;
    text->scanner.labels = labels_new(collector, text->readers);
    continuation_init(&text->scanner.continuation, collector);
    text->records = records_new(&text->scanner, text->readers, text->states->pdata);
    return text;
}

void
text_free(text_t *text)
{
    for (size_t i = 0; text->readers[i]; i++) {
        if (text->readers[i]->clear)
            text->readers[i]->clear(text->states->pdata[i]);
    }
    records_free(text->records);
    labels_free(text->scanner.labels);
    continuation_clear(&text->scanner.continuation);
    lines_free(text->lines);
    g_ptr_array_unref(text->record_starts);
    g_ptr_array_unref(text->states);
    g_free(text);
}

static void
read_line(text_t *text, const line_t *line)
{
    continuation_t *continuation = &text->scanner.continuation;

    if (!line->text[strspn(line->text, " \t")])
        return;
    for (size_t i = 0; text->readers[i]; i++) {
        if (text->readers[i]->resume && text->readers[i]->resume(text->states->pdata[i], &text->scanner, line))
            return;
    }

    /* A piece of narrowly wrapped hex can look like a dump's offset. */
    bool goes_on = line->resumed || (continuation->adjacent && continuation_is_narrow_wrap(continuation, line));
    for (size_t i = 0; !goes_on && text->readers[i]; i++) {
        if (text->readers[i]->feed && text->readers[i]->feed(text->states->pdata[i], &text->scanner, line)) {
            continuation_interrupt(continuation);
            text->scanner.took = false;
            return;
        }
    }
    records_read(text->records, line);
}

void
text_feed(text_t *text, const uint8_t *bytes, size_t length)
{
    lines_feed(text->lines, bytes, length);
}

static bool
can_read_unfinished(text_t *text, const line_t *line)
{
    for (size_t i = 0; text->readers[i]; i++) {
        if (text->readers[i]->needs_whole_line && text->readers[i]->needs_whole_line(line))
            return false;
    }
    return records_hold_frame(text->records, line);
}

/* Some terminals write one endless line, and others start a line only when the next bytes come. */
void
text_pause(text_t *text)
{
    line_t line;
    bool is_unfinished = lines_peek_unfinished(text->lines, &line);

    if (is_unfinished && !can_read_unfinished(text, &line))
        return;
    for (size_t i = 0; text->readers[i]; i++) {
        if (text->readers[i]->pause)
            text->readers[i]->pause(text->states->pdata[i], &text->scanner);
    }
    if (is_unfinished) {
        lines_take_unfinished(text->lines);
        records_read(text->records, &line);
    }
}

void
text_end(text_t *text)
{
    text->ending = true;
}

bool
text_step(text_t *text)
{
    line_t line;

    for (size_t i = 0; text->readers[i]; i++) {
        if (text->readers[i]->step && text->readers[i]->step(text->states->pdata[i], &text->scanner))
            return true;
    }
    if (lines_next(text->lines, text->ending, &line)) {
        read_line(text, &line);
        return true;
    }
    for (size_t i = 0; text->ending && text->readers[i]; i++) {
        if (text->readers[i]->end)
            text->readers[i]->end(text->states->pdata[i], &text->scanner);
    }
    return false;
}

char *
text_complaint(const text_t *text)
{
    char *complaint = NULL;

    for (size_t i = 0; !complaint && text->readers[i]; i++) {
        if (text->readers[i]->complain)
            complaint = text->readers[i]->complain(text->states->pdata[i]);
    }
    return complaint;
}

bool
text_is_wide(const text_t *text)
{
    return lines_are_wide(text->lines);
}
