/* Finds the frames in a line that no known tool wrote: prose, or the log of an unfamiliar firmware.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "logs/text/words.h"

#include <string.h>

#include "logs/link/frames.h"

static const source_t *
source_of(const label_t *label)
{
    return label->source ? label->source : &plain_source;
}

static bool
runs_into_word(const run_t *run)
{
    return g_ascii_isalnum(run->end[strspn(run->end, " ")]);
}

/* The bytes before a header are the end of a frame or noise after a label, and among words they are words. */
static size_t
count_foreign(const record_t *record, const run_t *run, const label_t *label, size_t header)
{
    bool is_count = header == 1 && (size_t)run->bytes[0] / 16 * 10 + run->bytes[0] % 16 == run->length - 1;

    if (header == 0 || (label->proven && collector_is_open(record->continuation.collector, source_of(label))))
        return 0;
    return label->source && !is_count && run->counter != header && run->sure > 0 ? 0 : header;
}

/* A log that prints a frame over several lines puts the same label before each. */
static bool
is_next_chunk(const record_t *record, const run_t *run, const label_t *label)
{
    if (label->proven)
        return label->source || collector_is_open(record->continuation.collector, &plain_source);
    return label->source && hex_ends_line(run) && frames_probe(run->bytes, run->length, NULL) != PROBED_NOISE;
}

/* A note may quote the start of a frame, even between the lines of another. */
static bool
is_quotation(const record_t *record, const run_t *run, const label_t *label, size_t header)
{
    if (label->source || hex_ends_line(run) ||
        frames_probe(run->bytes + header, run->length - header, NULL) != PROBED_UNFINISHED)
        return false;
    return runs_into_word(run) ||
           (!label->proven && collector_is_open(record->continuation.collector, record->continuation.source));
}

/* Among Tuya's frames, FF FF starts a colour or a raw value more often than a frame that is not whole. */
static bool
is_value(const record_t *record, const run_t *run, const label_t *label, size_t header)
{
    return record->continuation.is_tuya && !label->source && !label->proven && run->bytes[header] == WIRE_ESCAPED &&
           frames_last_end(run->bytes, run->length) == 0;
}

/* Hex without a label of its own belongs to the phrase or the label before it, if that is close. */
static void
add_run(record_t *record, run_t *run, label_t *label, size_t skipped)
{
    continuation_t *continuation = &record->continuation;
    bool is_announced = continuation->announced && record->stamp.kind == STAMP_NONE;

    if (label->source || !(is_announced || (record->took && continuation->source->direction == DIRECTION_UNKNOWN)))
        continuation_announce(continuation, source_of(label), record_moment(record));
    label->proven = true;
    record->took = true;
    continuation_add(continuation, run, skipped, record->line);
}

/* Returns whether the run was bytes. `text` starts the words before it. */
static bool
take_run(record_t *record, labels_t *labels, const char *text, run_t *run)
{
    size_t header = frames_find(run->bytes, run->length, PROBED_UNFINISHED);
    bool has_header = header < run->length;

    if (!has_header && (record->took || run->sure == 0 || runs_into_word(run)))
        return false;

    label_t *label = labels_read(labels, text, run->start);
    if (has_header ? is_quotation(record, run, label, header) || is_value(record, run, label, header)
                   : !is_next_chunk(record, run, label))
        return false;

    size_t skipped = has_header ? count_foreign(record, run, label, header) : 0;
    skipped = MAX(skipped, MIN(run->address, header));
    if (has_header && run->sure < header)
        run->sure = run->length;
    add_run(record, run, label, skipped);
    return true;
}

void
words_read(record_t *record, labels_t *labels, const char *text)
{
    const char *first = text + strspn(text, " \t");
    bool is_comment = first[0] == '#' || (first[0] == '/' && first[1] == '/');
    run_t run;

    if (!record->took)
        record_search_stamp(record, record_end(record));
    for (const char *next = text; record_find_run(record, next, record_end(record), &run); next = run.end) {
        if (take_run(record, labels, text, &run))
            text = run.end;
        else if (!is_comment && hex_ends_line(&run))
            continuation_keep_if_half_header(&record->continuation, &run);
    }
}
