/* Reads the lines of logs and posts, in which hex stands among phrases, labels and words.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "logs/text/records.h"

#include <string.h>

#include "logs/link/frames.h"
#include "logs/text/markers.h"
#include "logs/text/words.h"

enum {
    LONGEST_HEADING = 80,
    LONGEST_BARE_LABEL = 4, /* as in "RECV", after a time and without a colon */
    FRAME_REACH = 120,      /* how far after its phrase a frame may start */
};

static const source_t realterm_source = { "RealTerm", .line_form = LINES_CHUNKS };

struct records {
    record_t record;
    esphome_t *esphome;
    labels_t *labels;
    GString *heading; /* the line before, if it held only the time and the tags of this one */
    stamp_t heading_stamp;
    size_t json_width; /* of the line before, if it ended inside Tasmota's JSON */
};

records_t *
records_new(collector_t *collector, timeline_t *timeline, esphome_t *esphome)
{
    records_t *records = g_new(records_t, 1);

    *records = (records_t){
        .record.timeline = timeline, .esphome = esphome, .labels = labels_new(collector), .heading = g_string_new(NULL)
    };
    continuation_init(&records->record.continuation, collector);
    return records;
}

void
records_free(records_t *records)
{
    continuation_clear(&records->record.continuation);
    labels_free(records->labels);
    g_string_free(records->heading, TRUE);
    g_free(records);
}

/* One magic byte or less is a frame's start only where the line's end tore it off. */
static bool
starts_frame(const run_t *run, const char *marker_end)
{
    bool set_off = run->start[-1] == '"' || run->start[-1] == '\'' || run->start - marker_end <= 2;

    if (run->length > 0 && frames_probe(run->bytes, MIN(run->length, WIRE_MAGIC_LENGTH), NULL) == PROBED_NOISE)
        return false;
    return run->length >= WIRE_MAGIC_LENGTH || (set_off && hex_ends_line(run));
}

/* Other fields may come between a phrase and its frame, but no other phrase. */
static bool
find_frame(record_t *record, const char *text, run_t *run)
{
    const char *limit = text + MIN(record_end(record) - text, FRAME_REACH);

    for (const char *next = text; record_find_run(record, next, limit, run); next = run->end) {
        if (starts_frame(run, text))
            return !markers_find(record->line->text, "", &text, run->start);
    }
    return false;
}

static bool
find_marked_run(record_t *record, const source_t *source, const char *text, run_t *run)
{
    if (source->line_form == LINES_FRAMES)
        return find_frame(record, text, run);
    /* ESPHome's drivers print each byte in binary first. */
    if (source->line_form == LINES_STREAM)
        text += strspn(text, "01");
    text += strspn(text, " \t:=>[(`\"'");
    if (source->family == FAMILY_ESPHOME && text[-1] == '"')
        *run = record_read_string(record, text - 1);
    else
        *run = continuation_read_run(&record->continuation, text);
    return run->end > run->start;
}

/* {"SerialSend":"Done"} and "TYA: Send Serial Packet Dim Value=255" announce no frame for the next line. */
static bool
has_other_value(const char *text)
{
    return text[strcspn(text, "}=")] != '\0';
}

/* Returns where the search for the next phrase goes on. */
static const char *
read_marked_hex(records_t *records, const source_t *source, const char *text)
{
    record_t *record = &records->record;
    run_t run;

    continuation_announce(&record->continuation, source, record_moment(record));
    if (find_marked_run(record, source, text, &run)) {
        continuation_add(&record->continuation, &run, 0, record->line);
        return run.end;
    }
    if (source->line_form == LINES_FRAMES && has_other_value(text))
        records_interrupt(records);
    return text;
}

static const char *
read_marker(records_t *records, const phrase_t *marker, const char *phrase)
{
    record_t *record = &records->record;
    const char *text = phrase + strlen(marker->phrase);

    if (!marker->source)
        return text;
    record_search_stamp(record, marker->opens_line ? record_end(record) : phrase);
    if (marker->kind == PHRASE_HEX)
        return read_marked_hex(records, marker->source, text);
    esphome_read(records->esphome, marker->source, record_moment(record), text);
    record->continuation.is_tuya = true;
    records_interrupt(records);
    return text;
}

/* Returns whether there was one. What a line only repeats is erased, and does not count. */
static bool
read_markers(records_t *records, const char *cursor)
{
    char *text = records->record.line->text, *end = record_end(&records->record);
    const phrase_t *marker;
    bool found = false;

    while ((marker = markers_find(text, records->heading->str, &cursor, end))) {
        if (marker->kind == PHRASE_RULE || (marker->kind == PHRASE_REPEAT && !found)) {
            memset(text + (cursor - text), ' ', (size_t)(end - cursor));
            break;
        }
        cursor = read_marker(records, marker, cursor);
        found = true;
    }
    return found;
}

/* What is left of a line whose time has been erased; SIZE_MAX if it has no time. */
static size_t
length_after_stamp(const record_t *record, const char *end)
{
    const char *text = record->line->text;

    if (record->stamp.kind == STAMP_NONE)
        return SIZE_MAX;
    while (text < end && (*text == ' ' || *text == '[' || *text == ']' || *text == ':'))
        text++;
    return (size_t)(end - text);
}

/* A line without bytes may give the next its time, or say who sent what follows. */
static void
read_note(records_t *records)
{
    record_t *record = &records->record;
    const char *text = record->line->text, *end = record_end(record);

    records_interrupt(records);
    while (end > text && strchr(" \t`*", end[-1]))
        end--;
    if (end - text > LONGEST_HEADING)
        return;

    size_t left = length_after_stamp(record, end);
    if (record->stamp.kind != STAMP_NONE && (left == 0 || end[-1] == ']')) {
        g_string_assign(records->heading, text);
        records->heading_stamp = record->stamp;
    } else if (left <= LONGEST_BARE_LABEL || (end > text && end[-1] == ':')) {
        const source_t *source = labels_read(records->labels, text, end)->source;

        if (source)
            continuation_announce(&record->continuation, source, record_moment(record));
    }
}

/* The log's own lines keep its clock going between frames, but the date in a title must not set it. */
static const char *
read_leading_hex(record_t *record)
{
    const stamp_t *stamp = &record->stamp;
    bool is_realterm = stamp->kind == STAMP_ABSOLUTE && !stamp->has_fraction;
    timeline_t trial = *record->timeline;
    piece_t own = { .source = is_realterm ? &realterm_source : &plain_source, .moment = timeline_place(&trial, stamp) };
    const char *rest = continuation_follow(&record->continuation, record->line, &own);

    if (rest || stamp->kind == record->timeline->last_stamp.kind)
        *record->timeline = trial;
    return rest;
}

static void
read_bytes(records_t *records)
{
    record_t *record = &records->record;
    const char *rest = read_leading_hex(record);

    record->took = rest != NULL;
    rest = rest ? rest : record->line->text;
    if (read_markers(records, rest))
        record->took = true;
    else
        words_read(record, records->labels, rest);
}

/* The JSON repeats the payload after the frame, and a terminal may have wrapped it. */
static bool
is_rest_of_json(const records_t *records)
{
    const record_t *record = &records->record;

    return records->json_width > 0 && record->stamp.kind == STAMP_NONE && !record->continuation.announced &&
           (record->line->length == records->json_width || record_end(record)[-1] == '}') &&
           !collector_is_open(record->continuation.collector, record->continuation.source);
}

void
records_read(records_t *records, const line_t *line)
{
    record_t *record = &records->record;
    bool is_closed = line->text[line->length - 1] == '}';

    record_begin(record, line);
    if (record->stamp.kind == STAMP_NONE && records->heading->len > 0)
        record->stamp = records->heading_stamp;

    bool repeats = is_rest_of_json(records);
    if (repeats)
        record->took = read_markers(records, line->text);
    else
        read_bytes(records);

    bool in_json = (repeats || record->took) && record->continuation.source->family == FAMILY_TASMOTA_RECEIVED;
    records->json_width = in_json && !is_closed ? line->length : 0;
    g_string_truncate(records->heading, 0);
    if (!record->took)
        read_note(records);
}

void
records_interrupt(records_t *records)
{
    records->record.continuation.adjacent = records->record.continuation.announced = false;
}

bool
records_go_on(const records_t *records, const line_t *line)
{
    return records->record.continuation.adjacent && continuation_is_narrow_wrap(&records->record.continuation, line);
}

bool
records_hold_frame(records_t *records, const line_t *line)
{
    record_t *record = &records->record;
    continuation_t *continuation = &record->continuation;
    run_t run;

    record->line = line;
    continuation_begin_line(continuation, line);
    if (strstr(line->text, "data=["))
        return false;
    for (const char *next = line->text; record_find_run(record, next, record_end(record), &run); next = run.end) {
        if (frames_last_end(run.bytes, run.length) > 0 ||
            (line->resumed &&
             collector_would_finish(continuation->collector, continuation->source, run.bytes, run.length)))
            return true;
    }
    return false;
}
