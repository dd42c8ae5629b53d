/* Follows the last record onto the bare lines of hex after it, however they are wrapped.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "logs/text/trail.h"

#include <string.h>

#include "logs/link/frames.h"

enum {
    MAX_CARRY = 64,
    NARROW = 18,          /* columns, up to which a line need not hold two whole groups of four bytes */
    LEAST_CONVINCING = 4, /* bytes, for a run that words follow */
};

typedef enum {
    JOIN_NONE,
    JOIN_DONE,
    JOIN_CARRIED_ON, /* the line has only made the carry longer */
} join_t;

const source_t plain_source = { "hex", .layout = LAYOUT_CHUNKS };

void
trail_init(trail_t *trail, link_t *link)
{
    *trail = (trail_t){ .link = link,
                        .buffer = g_byte_array_new(),
                        .source = &plain_source,
                        .carry = g_string_new(NULL),
                        .joined = g_string_new(NULL) };
}

void
trail_clear(trail_t *trail)
{
    g_byte_array_unref(trail->buffer);
    g_string_free(trail->carry, TRUE);
    g_string_free(trail->joined, TRUE);
}

void
trail_begin_line(trail_t *trail, const line_t *line)
{
    if (trail->buffer->len < line->length + MAX_CARRY)
        g_byte_array_set_size(trail->buffer, (unsigned)line->length + MAX_CARRY);
}

run_t
trail_read_run(trail_t *trail, const char *text)
{
    return hex_read(text, &trail->style, trail->buffer->data);
}

void
trail_announce(trail_t *trail, const source_t *source, moment_t moment)
{
    trail->source = source;
    trail->moment = moment;
    trail->announced = trail->adjacent = true;
    g_string_truncate(trail->carry, 0);
}

void
trail_add(trail_t *trail, run_t *run, size_t skipped, const line_t *line)
{
    hex_trim(run);
    skipped = MIN(skipped, run->length);

    piece_t piece = { trail->source, trail->moment, run->bytes + skipped, run->length - skipped, !trail->announced };
    link_add(trail->link, &piece);
    if (trail->announced && frames_start_with_header(piece.bytes, piece.length))
        trail->is_tuya = piece.bytes[0] != WIRE_ESCAPED;
    trail->announced &= piece.length == 0;
    trail->adjacent = true;
    trail->style = run->style;
    trail->width = line->length;
    trail->tentative = false;
    g_string_truncate(trail->carry, 0);
    if (run->torn)
        g_string_append_c(trail->carry, run->torn);
}

static bool
is_open(const trail_t *trail)
{
    return link_is_open(trail->link, trail->source);
}

static bool
would_finish(const trail_t *trail, const run_t *run)
{
    return link_would_finish(trail->link, trail->source, run->bytes, run->length);
}

static bool
is_half_header(const run_t *run)
{
    return run->length > 0 ? frames_outlook(run->bytes, run->length, NULL) == OUTLOOK_HALF_HEADER : run->torn != 0;
}

void
trail_keep_if_half_header(trail_t *trail, const run_t *run)
{
    size_t length = strlen(run->start);

    if (length < MAX_CARRY && is_half_header(run) && (trail->tentative || !trail->carry->len) && !is_open(trail)) {
        g_string_assign(trail->carry, run->start);
        trail->tentative = true;
    }
}

static const char *
skip_decoration(const char *text)
{
    for (;; text++) {
        if (g_ascii_isalnum(*text) || !*text)
            return text;
        if (!strchr(" \t`*\"'[({|,:;.-=", *text) && !(*text == '<' && g_ascii_isxdigit(text[1])))
            return text;
    }
}

/* FF FF is too common in a payload to count unless a whole frame follows. */
static bool
starts_anew(const run_t *run)
{
    if (run->length > 0 && run->bytes[0] == WIRE_ESCAPED)
        return frames_outlook(run->bytes, run->length, NULL) == OUTLOOK_VALID;
    return frames_start_with_header(run->bytes, run->length);
}

static bool
has_usual_width(const trail_t *trail, const line_t *line)
{
    return line->length == trail->width || line->resumed;
}

/* The carry and the text as one run, which points into the text. */
static run_t
read_with_carry(trail_t *trail, const char *text)
{
    size_t carried = trail->carry->len;
    run_t run = trail_read_run(trail, g_string_append(g_string_assign(trail->joined, trail->carry->str), text)->str);
    size_t used = (size_t)(run.end - run.start);

    run.start = text;
    run.end = text + (used > carried ? used - carried : 0);
    run.counter = 0;
    memset(run.style.lone, 0, sizeof run.style.lone);
    return run;
}

/* `run` is the line's own, and is replaced if the carry belongs before it. */
static join_t
join_carry(trail_t *trail, const line_t *line, run_t *run)
{
    const char *text = run->start;

    if (trail->carry->len == 0 || (starts_anew(run) && !g_str_has_prefix(text + 1, "55aa")))
        return JOIN_NONE;
    *run = read_with_carry(trail, text);
    if (run->end > text && trail->tentative && is_half_header(run) && hex_ends_line(run) &&
        trail->joined->len < MAX_CARRY) {
        g_string_assign(trail->carry, trail->joined->str);
        return JOIN_CARRIED_ON;
    }
    if (run->end > text &&
        (trail->tentative ? frames_start_with_header(run->bytes, run->length)
                          : !hex_is_word(text) || has_usual_width(trail, line) || would_finish(trail, run)))
        return JOIN_DONE;
    *run = trail_read_run(trail, text);
    return JOIN_NONE;
}

static bool
is_comment(const char *text)
{
    bool is_spaced = *text == ' ' || *text == '\t';

    text += strspn(text, " \t,");
    return *text == '#' || (*text == ';' && is_spaced) || *text & 0x80 ||
           (text[0] == '/' && (text[1] == '/' || text[1] == '*'));
}

/* "2024-03-09" and "10:30" are no bytes in a log that spaces its hex differently. */
static bool
looks_like_note(const trail_t *trail, const line_t *line, const run_t *run)
{
    char separator = run->style.separator;

    if (run->sure == 0 && run->length > 0)
        return !(has_usual_width(trail, line) && run->groups == 1);
    return run->decimal && run->groups > 1 && strchr("-:./", separator) && separator != trail->style.separator;
}

/* For a run that words follow. */
static bool
is_convincing(const line_t *line, const run_t *run)
{
    char next = run->end[strspn(run->end, " \t")];

    if (line->resumed || (run->length >= LEAST_CONVINCING && (run->paired || !run->decimal || run->groups == 1)))
        return true;
    if (run->start == line->text && *run->end && strchr("\"'`", *run->end))
        return true;
    return run->groups > 1 && run->paired && !g_ascii_isalnum(next);
}

static bool
is_bytes(const trail_t *trail, const line_t *line, const run_t *run)
{
    if (run->end == run->start)
        return false;
    if (looks_like_note(trail, line, run))
        return would_finish(trail, run) || frames_start_with_header(run->bytes, run->length);
    if (hex_ends_line(run) || is_comment(run->end) || frames_start_with_header(run->bytes, run->length))
        return true;
    return is_convincing(line, run) ? is_open(trail) : would_finish(trail, run);
}

static bool
goes_on(const trail_t *trail, const run_t *run, const piece_t *own)
{
    const source_t *source = trail->source;

    if (trail->announced || own->moment.timing != TIMING_NONE)
        return trail->announced;
    if (source->layout != LAYOUT_FRAMES && trail->adjacent)
        return true;
    return is_open(trail) && (!starts_anew(run) || would_finish(trail, run));
}

/* What Tasmota prints after a frame is hex too, and wrapping can leave it alone on a line. */
static bool
is_leftover(const trail_t *trail, const run_t *run)
{
    return trail->source->layout == LAYOUT_FRAMES && !is_half_header(run) &&
           frames_find(run->bytes, run->length, OUTLOOK_UNFINISHED) == run->length;
}

static size_t
count_numbering(const trail_t *trail, const run_t *run)
{
    bool numbered = run->counter > 0 && frames_start_with_header(run->bytes + run->counter, run->length - run->counter);

    return numbered && !is_open(trail) ? run->counter : 0;
}

bool
trail_is_narrow_wrap(const trail_t *trail, const line_t *line)
{
    return line->length <= NARROW && line->length == trail->width &&
           !line->text[strspn(line->text, "0123456789abcdef ")] &&
           (strpbrk(line->text, "0123456789") || trail->carry->len > 0 || is_open(trail));
}

const char *
trail_follow(trail_t *trail, const line_t *line, const piece_t *own)
{
    trail->style.all_bytes = trail_is_narrow_wrap(trail, line);

    run_t run = trail_read_run(trail, skip_decoration(line->text));
    join_t join = own->moment.timing == TIMING_NONE ? join_carry(trail, line, &run) : JOIN_NONE;

    if (join == JOIN_CARRIED_ON)
        return run.end;
    if (!(join == JOIN_DONE && hex_ends_line(&run)) && !is_bytes(trail, line, &run))
        return NULL;
    if (run.groups == 1)
        run.sure = run.length;
    if (!(join == JOIN_DONE && !trail->tentative) && !goes_on(trail, &run, own)) {
        if (is_leftover(trail, &run))
            return run.end;
        trail_announce(trail, own->source, own->moment);
    }
    trail_add(trail, &run, count_numbering(trail, &run), line);
    return run.end;
}
