/* Finds the frames in a line that no known tool wrote: prose, or the log of an unfamiliar firmware.
 *
 * Among words, a run of hex counts only if it holds a header. The words before it are its label; see labels.c. Once a
 * frame has followed a label, the label is proven, and hex after it counts without a header too.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/text/words.h"

#include "import/collect/frames.h"

enum {
    LONGEST_NUMBER = 2 /* bytes that a reading such as 21.50 looks like */
};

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

/* Whether the source is in the middle of a frame, which more than a checksum would have to finish. */
static bool
is_midway(const scanner_t *scanner, const source_t *source)
{
    return collector_is_open(scanner->collector, source) && !collector_lacks_only_checksum(scanner->collector, source);
}

/* Whether the run's first bytes go on with the label's open frame. In a log without checksums a frame is always open,
 * and the 50 of "level:8.50;55 aa …" must not end it. So what may be a number counts only if it is the right sum. */
static bool
goes_on_with_frame(const scanner_t *scanner, const run_t *run, const label_t *label, size_t length)
{
    const source_t *source = source_of(label);
    bool is_plain_hex = !run->mixed && (length > LONGEST_NUMBER || (length == run->length && hex_ends_line(run)));

    if (!label->proven || !collector_is_open(scanner->collector, source))
        return false;
    if (is_plain_hex || (label->source && is_midway(scanner, source)))
        return true;
    return collector_would_finish(scanner->collector, source, run->bytes, length);
}

/* How many of the bytes before a header are none. After a label that names a wire they are the end of a frame or
 * noise, unless they give the length or number the line, as in "RX 07 55 aa …". After other words they are words. */
static size_t
count_foreign(const scanner_t *scanner, const run_t *run, const label_t *label, size_t header)
{
    size_t as_decimal = (size_t)run->bytes[0] / 16 * 10 + run->bytes[0] % 16;
    bool is_length = header == 1 && as_decimal == run->length - 1;

    if (header == 0 || goes_on_with_frame(scanner, run, label, header))
        return 0;
    if (!label->source || is_length || run->counter == header || run->sure == 0)
        return header;
    return 0;
}

/* A log that prints a frame over several lines puts the same label before each. */
static bool
is_next_chunk(const scanner_t *scanner, const run_t *run, const label_t *label)
{
    if (!label->source)
        return goes_on_with_frame(scanner, run, label, run->length);
    return label->proven || (hex_ends_line(run) && frames_probe(run->bytes, run->length, NULL) != PROBED_NOISE);
}

/* A note may quote the start of a frame, as "55 aa 00 07 00 08 is a report" does, even between the lines of another.
 * But "55 aa 00 00 00 00, sum 0xff" has its whole payload, and is a frame. */
static bool
is_quotation(const scanner_t *scanner, const run_t *run, const label_t *label, size_t header)
{
    const uint8_t *bytes = run->bytes + header;
    size_t length = run->length - header;

    if (label->source || hex_ends_line(run) || frames_probe(bytes, length, NULL) != PROBED_UNFINISHED)
        return false;
    if (!label->proven && is_midway(scanner, scanner->continuation.source))
        return true;
    return runs_into_word(run) && !frames_lack_only_checksum(bytes, length);
}

/* A log may point at part of a frame: "55 aa 03 07 00 05 >01 01 00 01 00". `text` follows the hex before. */
static bool
follows_pointer(const scanner_t *scanner, const char *text, const run_t *run)
{
    return scanner->took && text + strspn(text, " <>()[]{}") == run->start && run->length > 1 && run->paired &&
           collector_is_open(scanner->collector, scanner->continuation.source);
}

/* Among Tuya's frames, FF FF starts a colour or a raw value, as in "colour ff ff 00 10 …", more often than a frame
 * that is not whole. */
static bool
is_value(const scanner_t *scanner, const run_t *run, const label_t *label, size_t header)
{
    return scanner->continuation.is_tuya && !label->source && !label->proven && run->bytes[header] == WIRE_ESCAPED &&
           frames_last_end(run->bytes, run->length) == 0;
}

/* Hex without a label of its own belongs to the phrase or the label before it, if that is close. */
static void
add_run(scanner_t *scanner, run_t *run, label_t *label, size_t skipped)
{
    continuation_t *continuation = &scanner->continuation;
    bool is_announced = continuation->announced && scanner->stamp.kind == STAMP_NONE;

    if (label->source || !(is_announced || (scanner->took && continuation->source->direction == DIRECTION_UNKNOWN)))
        continuation_announce(continuation, source_of(label), scanner_time(scanner));
    label->proven = true;
    scanner->took = true;
    continuation_add(continuation, run, skipped, scanner->line);
}

/* For a run without a header, which can only go on with a frame. */
static bool
take_rest(scanner_t *scanner, const char *text, run_t *run)
{
    if (follows_pointer(scanner, text, run)) {
        continuation_add(&scanner->continuation, run, 0, scanner->line);
        return true;
    }
    if (scanner->took || run->sure == 0 || runs_into_word(run))
        return false;

    label_t *label = labels_read(scanner->labels, text, run->start);
    if (!is_next_chunk(scanner, run, label))
        return false;
    add_run(scanner, run, label, run->address);
    return true;
}

/* Returns whether the run was bytes. `text` starts the words before it. */
static bool
take_run(scanner_t *scanner, const char *text, run_t *run)
{
    size_t header = frames_find(run->bytes, run->length, PROBED_UNFINISHED);

    if (header == run->length)
        return take_rest(scanner, text, run);

    label_t *label = labels_read(scanner->labels, text, run->start);
    if (is_quotation(scanner, run, label, header) || is_value(scanner, run, label, header))
        return false;

    size_t foreign = count_foreign(scanner, run, label, header);
    /* In "added 55 aa …" the word came before the frame, so it says nothing of where the bytes end. */
    if (run->sure < header)
        run->sure = run->length;
    add_run(scanner, run, label, MAX(foreign, MIN(run->address, header)));
    return true;
}

const char *
words_read(scanner_t *scanner, const char *text)
{
    const char *first = text + strspn(text, " \t");
    bool is_comment = first[0] == '#' || (first[0] == '/' && first[1] == '/');
    run_t run;

    if (!scanner->took)
        scanner_search_stamp(scanner, scanner_end(scanner));
    for (const char *next = text; scanner_find_run(scanner, next, scanner_end(scanner), &run); next = run.end) {
        if (take_run(scanner, text, &run))
            text = run.end;
        else if (!is_comment && hex_ends_line(&run))
            continuation_keep_if_half_header(&scanner->continuation, &run);
    }
    return text;
}
