/* Reads the lines of logs and posts, in which hex stands among phrases, labels and words.
 *
 * A record is one logger's output for one wire at one time, and may be wrapped over lines. A line is read in three
 * steps. Hex at its very start goes on with the last record, or is a record of its own; see continuation.c. The rest is
 * searched for a known tool's phrases, and failing that for frames among words. A line that gives no bytes is a note.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/text/records.h"

#include "import/collect/frames.h"
#include "import/text/phrases.h"
#include "import/text/remarks.h"
#include "import/text/words.h"

enum {
    LONGEST_HEADING = 80,
    LONGEST_BARE_LABEL = 4, /* as in "RECV", after a time and without a colon */
};

struct records {
    scanner_t *scanner;
    const reader_t *const *readers;
    phrases_t *phrases;
    GString *heading; /* the line before, if it held only the time and the tags of this one */
    stamp_t heading_stamp;
    size_t json_width; /* of the line before, if it ended inside a JSON record */
};

records_t *
records_new(scanner_t *scanner, const reader_t *const *readers, void *const *states)
{
    records_t *records = g_new(records_t, 1);

    *records = (records_t){ scanner, readers, phrases_new(readers, states), .heading = g_string_new(NULL) };
    return records;
}

void
records_free(records_t *records)
{
    g_free(records->phrases);
    g_string_free(records->heading, TRUE);
    g_free(records);
}

/* What is left of a line whose time has been erased; SIZE_MAX if it has no time. */
static size_t
length_after_stamp(const scanner_t *scanner, const char *end)
{
    const char *text = scanner->line->text;

    if (scanner->stamp.kind == STAMP_NONE)
        return SIZE_MAX;
    while (text < end && (*text == ' ' || *text == '[' || *text == ']' || *text == ':'))
        text++;
    return (size_t)(end - text);
}

/* A line without bytes may give the next its time and tags, as "[12:00:01][V][tuya]" does when it is copied from a
 * web page. Or it may say who sent what follows, as "MCU sends:" does. Returns whether it did either. */
static bool
read_heading(records_t *records)
{
    scanner_t *scanner = records->scanner;
    const char *text = scanner->line->text, *end = scanner_end(scanner);

    while (end > text && strchr(" \t`*", end[-1]))
        end--;
    if (end - text > LONGEST_HEADING)
        return false;

    size_t left = length_after_stamp(scanner, end);
    if (scanner->stamp.kind != STAMP_NONE && (left == 0 || end[-1] == ']')) {
        g_string_assign(records->heading, text);
        records->heading_stamp = scanner->stamp;
        return true;
    }

    bool may_be_label = left <= LONGEST_BARE_LABEL || (end > text && end[-1] == ':');
    const source_t *source = may_be_label ? labels_read(scanner->labels, text, end)->source : NULL;
    if (source)
        continuation_announce(&scanner->continuation, source, scanner_time(scanner));
    return source != NULL;
}

static const source_t *
source_of_bare_hex(const records_t *records, const stamp_t *stamp)
{
    for (const reader_t *const *reader = records->readers; *reader; reader++) {
        const source_t *source = (*reader)->source_of_bare_hex ? (*reader)->source_of_bare_hex(stamp) : NULL;

        if (source)
            return source;
    }
    return &plain_source;
}

/* Returns where the hex ends, or NULL. The log's own lines keep its clock going between frames, but the date in a
 * title must not set it. */
static const char *
read_leading_hex(records_t *records)
{
    scanner_t *scanner = records->scanner;
    timeline_t trial = scanner->timeline;
    piece_t own = { .source = source_of_bare_hex(records, &scanner->stamp),
                    .time = timeline_place(&trial, &scanner->stamp) };
    const char *rest = continuation_follow(&scanner->continuation, scanner->line, &own);

    if (rest || scanner->stamp.kind == scanner->timeline.last_stamp.kind)
        scanner->timeline = trial;
    return rest;
}

static void
read_bytes(records_t *records)
{
    scanner_t *scanner = records->scanner;
    const char *hex_end = read_leading_hex(records);
    const char *rest = hex_end ? hex_end : scanner->line->text;

    scanner->took = hex_end != NULL;
    if (phrases_read(records->phrases, scanner, records->heading->str, rest)) {
        scanner->took = true;
        return;
    }

    /* Words after a line of hex are a note. In a sentence, only a comment is. */
    rest = words_read(scanner, rest);

    const char *after = rest + strspn(rest, " \t");
    bool is_comment = scanner->took && (*after == '#' || g_str_has_prefix(after, "//"));
    if ((rest == hex_end || is_comment) && scanner->continuation.source->has_notes)
        remarks_read(scanner, NOTE_BESIDE, rest);
}

/* JSON repeats the payload after the frame, and a terminal may have wrapped it. Its lines are then all as wide as the
 * first, but for the last, which ends in a brace. */
static bool
is_rest_of_json(const records_t *records)
{
    const scanner_t *scanner = records->scanner;
    const continuation_t *continuation = &scanner->continuation;

    if (records->json_width == 0 || scanner->stamp.kind != STAMP_NONE || continuation->announced)
        return false;
    if (scanner->line->length != records->json_width && scanner_end(scanner)[-1] != '}')
        return false;
    return !collector_is_open(scanner->collector, continuation->source);
}

void
records_read(records_t *records, const line_t *line)
{
    scanner_t *scanner = records->scanner;
    bool is_closed = line->text[line->length - 1] == '}';

    scanner_begin(scanner, line);
    if (scanner->stamp.kind == STAMP_NONE && records->heading->len > 0)
        scanner->stamp = records->heading_stamp;

    bool repeats = is_rest_of_json(records);
    if (repeats)
        scanner->took = phrases_read(records->phrases, scanner, records->heading->str, line->text);
    else
        read_bytes(records);

    bool in_json = (repeats || scanner->took) && scanner->continuation.source->is_json;
    records->json_width = in_json && !is_closed ? line->length : 0;
    g_string_truncate(records->heading, 0);
    if (scanner->took)
        return;
    continuation_interrupt(&scanner->continuation);
    if (!read_heading(records))
        remarks_read(scanner, NOTE_ABOVE, line->text);
}

bool
records_hold_frame(records_t *records, const line_t *line)
{
    scanner_t *scanner = records->scanner;
    continuation_t *continuation = &scanner->continuation;
    run_t run;

    scanner->line = line;
    continuation_begin_line(continuation, line);
    for (const char *next = line->text; scanner_find_run(scanner, next, scanner_end(scanner), &run); next = run.end) {
        if (frames_last_end(run.bytes, run.length) > 0 ||
            (line->resumed &&
             collector_would_finish(continuation->collector, continuation->source, run.bytes, run.length)))
            return true;
    }
    return false;
}
