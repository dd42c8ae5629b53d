/* Reads the lines of logs and posts, in which hex stands among markers, labels and words.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "logs/text/records.h"

#include <string.h>

#include "logs/link/frames.h"
#include "logs/text/labels.h"
#include "logs/text/markers.h"
#include "logs/text/trail.h"

enum {
    LONGEST_HEADING = 80,
    FRAME_REACH = 120, /* how far after its marker a frame may start */
};

static const source_t realterm_source = { "RealTerm", .layout = LAYOUT_CHUNKS };

struct records {
    trail_t trail;
    timeline_t *timeline;
    esphome_t *esphome;
    labels_t *labels;

    const line_t *line;
    stamp_t stamp;
    bool took; /* bytes or a marker from this line */

    GString *heading; /* the line before, if it held only the time and the tags of this one */
    stamp_t heading_stamp;
    size_t json_width; /* of the line before, if it ended inside Tasmota's JSON */
};

records_t *
records_new(link_t *link, timeline_t *timeline, esphome_t *esphome)
{
    records_t *records = g_new(records_t, 1);

    *records = (records_t){
        .timeline = timeline, .esphome = esphome, .labels = labels_new(link), .heading = g_string_new(NULL)
    };
    trail_init(&records->trail, link);
    return records;
}

void
records_free(records_t *records)
{
    trail_clear(&records->trail);
    labels_free(records->labels);
    g_string_free(records->heading, TRUE);
    g_free(records);
}

/* So that its digits are not read again as hex. */
static void
erase_stamp(records_t *records)
{
    const stamp_t *stamp = &records->stamp;

    memset(records->line->text + (stamp->start - records->line->text), ' ', (size_t)(stamp->end - stamp->start));
}

/* The last line of wrapped hex with colons can read as a time. */
static bool
is_hex_with_colons(const records_t *records)
{
    const char *rest = records->stamp.end;

    return records->stamp.kind == STAMP_TIME_OF_DAY && !records->stamp.has_fraction &&
           records->trail.style.separator == ':' && records->trail.adjacent && !rest[strspn(rest, ": `")];
}

static void
read_leading_stamp(records_t *records)
{
    if (!records->line->resumed && stamp_read_leading(records->line->text, &records->stamp) &&
        !is_hex_with_colons(records))
        erase_stamp(records);
    else
        records->stamp = records->heading->len > 0 ? records->heading_stamp : (stamp_t){ STAMP_NONE };
}

/* The line's time. One that did not lead the line is looked for before `limit`. */
static moment_t
find_moment(records_t *records, const char *limit)
{
    stamp_t stamp;

    if (records->stamp.kind == STAMP_NONE && stamp_search(records->line->text, limit, &stamp)) {
        records->stamp = stamp;
        erase_stamp(records);
    }
    return timeline_place(records->timeline, &records->stamp);
}

static run_t
read_string(records_t *records, const char *quote)
{
    const line_t *line = records->line;
    size_t used;
    run_t run = hex_read_string(line->original + (quote + 1 - line->text), *quote, records->trail.buffer->data, &used);

    run.start = quote;
    run.end = quote + 1 + used;
    return run;
}

/* The next run that starts a word before `limit`. Python's b'...' counts as one. */
static bool
find_run(records_t *records, const char *text, const char *limit, run_t *run)
{
    for (; text < limit; text++) {
        if (text[0] == 'b' && (text[1] == '\'' || text[1] == '"') && (text[2] == '\\' || text[3 - !text[2]] == '\\'))
            *run = read_string(records, text + 1);
        else if (g_ascii_isxdigit(*text) || *text == '\\' || *text == '$')
            *run = trail_read_run(&records->trail, text);
        else
            run->end = run->start = text;
        if (run->end > run->start)
            return true;
        while (g_ascii_isalnum(text[0]) && g_ascii_isalnum(text[1]))
            text++;
    }
    return false;
}

static const char *
line_end(const records_t *records)
{
    return records->line->text + records->line->length;
}

/* Other fields may come between a marker and its frame. */
static bool
find_frame(records_t *records, const char *text, run_t *run)
{
    const char *limit = text + MIN(line_end(records) - text, FRAME_REACH);

    for (const char *next = text; find_run(records, next, limit, run); next = run->end) {
        bool set_off = run->start[-1] == '"' || run->start[-1] == '\'' || run->start - text <= 2;

        if (frames_outlook(run->bytes, MIN(run->length, WIRE_MAGIC_LENGTH), NULL) == OUTLOOK_NOISE && run->length > 0)
            continue;
        if (run->length >= WIRE_MAGIC_LENGTH || (set_off && hex_ends_line(run))) {
            char *marker = records->line->text + (text - records->line->text);
            char *start = records->line->text + (run->start - records->line->text), first = *start;

            *start = '\0';
            bool belongs_to_another = markers_find(records->line->text, "", &marker);
            *start = first;
            return !belongs_to_another;
        }
    }
    return false;
}

static bool
find_marked_run(records_t *records, const source_t *source, const char *text, run_t *run)
{
    if (source->layout == LAYOUT_FRAMES)
        return find_frame(records, text, run);
    if (source->layout == LAYOUT_STREAM)
        text += strspn(text, "01");
    text += strspn(text, " \t:=>[(`\"'");
    if (source->family == FAMILY_ESPHOME && text[-1] == '"')
        *run = read_string(records, text - 1);
    else
        *run = trail_read_run(&records->trail, text);
    return run->end > run->start;
}

/* Returns where the search for the next marker goes on. */
static const char *
read_marker(records_t *records, const marker_t *marker, const char *phrase)
{
    const char *text = phrase + strlen(marker->phrase);
    run_t run;

    if (!marker->source)
        return text;

    moment_t moment = find_moment(records, marker->opens_line ? line_end(records) : phrase);
    if (marker->kind == MARKER_TUYA_FIELDS) {
        esphome_read(records->esphome, marker->source, moment, text);
        records_interrupt(records);
        return text;
    }
    trail_announce(&records->trail, marker->source, moment);
    if (find_marked_run(records, marker->source, text, &run)) {
        trail_add(&records->trail, &run, 0, records->line);
        return run.end;
    }
    /* A record that has ended without a frame, such as {"SerialSend":"Done"}, announces none. */
    if (marker->source->layout == LAYOUT_FRAMES && strchr(text, '}'))
        records_interrupt(records);
    return text;
}

/* Returns whether there was one. If the line only repeats a payload, it is shortened to before that. */
static bool
read_markers(records_t *records, const char *from)
{
    char *text = records->line->text, *cursor = text + (from - text);
    const marker_t *marker;
    bool found = false;

    while ((marker = markers_find(text, records->heading->str, &cursor))) {
        if (marker->kind == MARKER_REPEAT && !found) {
            memset(cursor, ' ', (size_t)(line_end(records) - cursor));
            break;
        }
        if (marker->kind == MARKER_REPEAT && g_str_has_prefix(cursor, "do "))
            break;
        cursor = text + (read_marker(records, marker, cursor) - text);
        found = true;
    }
    return found;
}

/* The bytes before a header are the end of a frame or noise after a label, and among words they are words. */
static size_t
count_foreign(const records_t *records, const run_t *run, const label_t *label, size_t header)
{
    bool is_count = header == 1 && (size_t)(run->bytes[0] / 16 * 10 + run->bytes[0] % 16) == run->length - 1;

    if (link_is_open(records->trail.link, label->source ? label->source : &plain_source) && label->proven)
        return 0;
    return label->source && !is_count && run->counter != header && run->sure > 0 ? 0 : header;
}

/* A log that prints a frame over several lines puts the same label before each. */
static bool
is_next_chunk(const records_t *records, const run_t *run, const label_t *label)
{
    if (label->proven)
        return label->source || link_is_open(records->trail.link, &plain_source);
    return label->source && hex_ends_line(run) && frames_outlook(run->bytes, run->length, NULL) != OUTLOOK_NOISE;
}

static void
add_labelled(records_t *records, run_t *run, label_t *label, size_t skipped)
{
    trail_t *trail = &records->trail;
    moment_t moment = find_moment(records, skipped > 0 && !run->paired ? run->end : run->start);
    bool is_announced = trail->announced && moment.timing == TIMING_NONE;

    if (label->source || !(is_announced || (records->took && trail->source->layout == LAYOUT_CHUNKS)))
        trail_announce(trail, label->source ? label->source : &plain_source, moment);
    label->proven = true;
    records->took = true;
    trail_add(trail, run, skipped, records->line);
}

static bool
runs_into_word(const run_t *run)
{
    return g_ascii_isalnum(run->end[strspn(run->end, " ")]);
}

/* A note may quote the start of a frame, even between the lines of another. */
static bool
is_quotation(records_t *records, const run_t *run, const label_t *label, size_t header)
{
    if (label->source || hex_ends_line(run) ||
        frames_outlook(run->bytes + header, run->length - header, NULL) != OUTLOOK_UNFINISHED)
        return false;
    return runs_into_word(run) || (!label->proven && link_is_open(records->trail.link, records->trail.source));
}

/* Returns whether the run was bytes. `text` starts the words before it. */
static bool
read_run_among_words(records_t *records, const char *text, run_t *run)
{
    size_t header = frames_find(run->bytes, run->length, OUTLOOK_UNFINISHED);
    bool has_header = header < run->length;

    if (!has_header && (run->sure == 0 || runs_into_word(run)))
        return false;

    label_t *label = labels_read(records->labels, text, run->start);
    if (has_header ? is_quotation(records, run, label, header) : records->took || !is_next_chunk(records, run, label))
        return false;
    if (run->sure < header && has_header)
        run->sure = run->length;
    add_labelled(records, run, label, has_header ? count_foreign(records, run, label, header) : 0);
    return true;
}

static void
read_words(records_t *records, const char *text)
{
    bool is_comment = text[strspn(text, " \t")] == '#' || g_str_has_prefix(text + strspn(text, " \t"), "//");
    run_t run;

    for (const char *next = text; find_run(records, next, line_end(records), &run); next = run.end) {
        if (read_run_among_words(records, text, &run))
            text = run.end;
        else if (!is_comment && hex_ends_line(&run))
            trail_keep_if_half_header(&records->trail, &run);
    }
}

/* A line without bytes may give the next its time, or say who sent what follows. */
static void
read_note(records_t *records)
{
    const char *text = records->line->text, *end = line_end(records);

    records_interrupt(records);
    while (end > text && strchr(" \t`*", end[-1]))
        end--;
    if (end - text > LONGEST_HEADING)
        return;
    if (records->stamp.kind != STAMP_NONE && (end == text || end[-1] == ']')) {
        g_string_assign(records->heading, text);
        records->heading_stamp = records->stamp;
    } else if (end > text && end[-1] == ':') {
        const source_t *source = labels_read(records->labels, text, end)->source;

        if (source)
            trail_announce(&records->trail, source, find_moment(records, end));
    }
}

static const char *
read_leading_hex(records_t *records)
{
    const stamp_t *stamp = &records->stamp;
    bool is_realterm = stamp->kind == STAMP_ABSOLUTE && !stamp->has_fraction;
    piece_t own = { .source = is_realterm ? &realterm_source : &plain_source,
                    .moment = timeline_place(records->timeline, stamp) };

    return trail_follow(&records->trail, records->line, &own);
}

/* The JSON repeats the payload after the frame, and a terminal may have wrapped it. */
static bool
is_rest_of_json(const records_t *records)
{
    const trail_t *trail = &records->trail;

    return records->json_width > 0 && records->stamp.kind == STAMP_NONE && !trail->announced &&
           (records->line->length == records->json_width || line_end(records)[-1] == '}') &&
           !link_is_open(trail->link, trail->source);
}

static void
read_bytes(records_t *records)
{
    const char *rest = read_leading_hex(records);

    records->took = rest != NULL;
    rest = rest ? rest : records->line->text;
    if (read_markers(records, rest))
        records->took = true;
    else
        read_words(records, rest);
}

void
records_read(records_t *records, const line_t *line)
{
    bool is_closed = line->text[line->length - 1] == '}';

    records->line = line;
    trail_begin_line(&records->trail, line);
    read_leading_stamp(records);

    bool repeats = is_rest_of_json(records);
    if (repeats)
        records->took = read_markers(records, line->text);
    else
        read_bytes(records);

    bool in_json = (repeats || records->took) && records->trail.source->family == FAMILY_TASMOTA_RECEIVED;
    records->json_width = in_json && !is_closed ? line->length : 0;
    g_string_truncate(records->heading, 0);
    if (!records->took)
        read_note(records);
}

void
records_interrupt(records_t *records)
{
    records->trail.adjacent = records->trail.announced = false;
}

bool
records_hold_frame(records_t *records, const line_t *line)
{
    run_t run;

    records->line = line;
    trail_begin_line(&records->trail, line);
    if (strstr(line->text, "data=["))
        return false;
    for (const char *next = line->text; find_run(records, next, line_end(records), &run); next = run.end) {
        if (frames_last_end(run.bytes, run.length) > 0 ||
            (line->resumed && link_would_finish(records->trail.link, records->trail.source, run.bytes, run.length)))
            return true;
    }
    return false;
}
