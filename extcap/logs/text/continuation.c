/* Follows the last record onto the bare lines of hex after it, however they are wrapped.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "logs/text/continuation.h"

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

const source_t plain_source = { "hex", .line_form = LINES_CHUNKS };

void
continuation_init(continuation_t *continuation, collector_t *collector)
{
    *continuation = (continuation_t){ .collector = collector,
                                      .buffer = g_byte_array_new(),
                                      .source = &plain_source,
                                      .carry = g_string_new(NULL),
                                      .joined = g_string_new(NULL) };
}

void
continuation_clear(continuation_t *continuation)
{
    g_byte_array_unref(continuation->buffer);
    g_string_free(continuation->carry, TRUE);
    g_string_free(continuation->joined, TRUE);
}

void
continuation_begin_line(continuation_t *continuation, const line_t *line)
{
    if (continuation->buffer->len < line->length + MAX_CARRY)
        g_byte_array_set_size(continuation->buffer, (unsigned)line->length + MAX_CARRY);
}

run_t
continuation_read_run(continuation_t *continuation, const char *text)
{
    return hex_read(text, &continuation->style, continuation->buffer->data);
}

void
continuation_announce(continuation_t *continuation, const source_t *source, moment_t moment)
{
    continuation->source = source;
    continuation->moment = moment;
    continuation->announced = continuation->adjacent = true;
    g_string_truncate(continuation->carry, 0);
}

void
continuation_add(continuation_t *continuation, run_t *run, size_t skipped, const line_t *line)
{
    hex_trim(run);
    skipped = MIN(skipped, run->length);

    piece_t piece = { continuation->source, continuation->moment, run->bytes + skipped, run->length - skipped,
                      !continuation->announced };
    collector_add(continuation->collector, &piece);
    if (continuation->announced && frames_start_with_header(piece.bytes, piece.length))
        continuation->is_tuya = piece.bytes[0] != WIRE_ESCAPED;
    continuation->announced &= piece.length == 0;
    continuation->adjacent = true;
    continuation->style = run->style;
    continuation->width = line->length;
    continuation->tentative = false;
    g_string_truncate(continuation->carry, 0);
    if (run->torn)
        g_string_append_c(continuation->carry, run->torn);
}

static bool
is_open(const continuation_t *continuation)
{
    return collector_is_open(continuation->collector, continuation->source);
}

static bool
would_finish(const continuation_t *continuation, const run_t *run)
{
    return collector_would_finish(continuation->collector, continuation->source, run->bytes, run->length);
}

static bool
is_half_header(const run_t *run)
{
    return run->length > 0 ? frames_probe(run->bytes, run->length, NULL) == PROBED_HALF_HEADER : run->torn != 0;
}

void
continuation_keep_if_half_header(continuation_t *continuation, const run_t *run)
{
    size_t length = strlen(run->start);

    if (length < MAX_CARRY && is_half_header(run) && (continuation->tentative || !continuation->carry->len) &&
        !is_open(continuation)) {
        g_string_assign(continuation->carry, run->start);
        continuation->tentative = true;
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
        return frames_probe(run->bytes, run->length, NULL) == PROBED_VALID;
    return frames_start_with_header(run->bytes, run->length);
}

static bool
has_usual_width(const continuation_t *continuation, const line_t *line)
{
    return line->length == continuation->width || line->resumed;
}

/* The carry and the text as one run, which points into the text. */
static run_t
read_with_carry(continuation_t *continuation, const char *text)
{
    size_t carried = continuation->carry->len;
    run_t run = continuation_read_run(
        continuation, g_string_append(g_string_assign(continuation->joined, continuation->carry->str), text)->str);
    size_t used = (size_t)(run.end - run.start);

    run.start = text;
    run.end = text + (used > carried ? used - carried : 0);
    run.counter = 0;
    memset(run.style.lone, 0, sizeof run.style.lone);
    return run;
}

/* `run` is the line's own, and is replaced if the carry belongs before it. */
static join_t
join_carry(continuation_t *continuation, const line_t *line, run_t *run)
{
    const char *text = run->start;

    if (continuation->carry->len == 0 || (starts_anew(run) && !g_str_has_prefix(text + 1, "55aa")))
        return JOIN_NONE;
    *run = read_with_carry(continuation, text);
    if (run->end > text && continuation->tentative && is_half_header(run) && hex_ends_line(run) &&
        continuation->joined->len < MAX_CARRY) {
        g_string_assign(continuation->carry, continuation->joined->str);
        return JOIN_CARRIED_ON;
    }
    if (run->end > text && (continuation->tentative ? frames_start_with_header(run->bytes, run->length)
                                                    : !hex_is_word(text) || has_usual_width(continuation, line) ||
                                                          would_finish(continuation, run)))
        return JOIN_DONE;
    *run = continuation_read_run(continuation, text);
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
looks_like_note(const continuation_t *continuation, const line_t *line, const run_t *run)
{
    char separator = run->style.separator;

    if (run->sure == 0 && run->length > 0)
        return !(has_usual_width(continuation, line) && run->groups == 1);
    return run->decimal && run->groups > 1 && strchr("-:./", separator) && separator != continuation->style.separator;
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
is_bytes(const continuation_t *continuation, const line_t *line, const run_t *run)
{
    if (run->end == run->start)
        return false;
    if (looks_like_note(continuation, line, run))
        return would_finish(continuation, run) || frames_start_with_header(run->bytes, run->length);
    if (hex_ends_line(run) || is_comment(run->end) || frames_start_with_header(run->bytes, run->length))
        return true;
    return is_convincing(line, run) ? is_open(continuation) : would_finish(continuation, run);
}

static bool
goes_on(const continuation_t *continuation, const run_t *run, const piece_t *own)
{
    const source_t *source = continuation->source;

    if (continuation->announced || own->moment.timing != TIMING_NONE)
        return continuation->announced;
    if (source->line_form != LINES_FRAMES && continuation->adjacent)
        return true;
    return is_open(continuation) && (!starts_anew(run) || would_finish(continuation, run));
}

/* What Tasmota prints after a frame is hex too, and wrapping can leave it alone on a line. */
static bool
is_leftover(const continuation_t *continuation, const run_t *run)
{
    return continuation->source->line_form == LINES_FRAMES && !is_half_header(run) &&
           frames_find(run->bytes, run->length, PROBED_UNFINISHED) == run->length;
}

static size_t
count_numbering(const continuation_t *continuation, const run_t *run)
{
    bool numbered = run->counter > 0 && frames_start_with_header(run->bytes + run->counter, run->length - run->counter);

    return numbered && !is_open(continuation) ? run->counter : 0;
}

bool
continuation_is_narrow_wrap(const continuation_t *continuation, const line_t *line)
{
    return line->length <= NARROW && line->length == continuation->width &&
           !line->text[strspn(line->text, "0123456789abcdef ")] &&
           (strpbrk(line->text, "0123456789") || continuation->carry->len > 0 || is_open(continuation));
}

const char *
continuation_follow(continuation_t *continuation, const line_t *line, const piece_t *own)
{
    continuation->style.all_bytes = continuation_is_narrow_wrap(continuation, line);

    run_t run = continuation_read_run(continuation, skip_decoration(line->text));
    join_t join = own->moment.timing == TIMING_NONE ? join_carry(continuation, line, &run) : JOIN_NONE;

    if (join == JOIN_CARRIED_ON)
        return run.end;
    if (!(join == JOIN_DONE && hex_ends_line(&run)) && !is_bytes(continuation, line, &run))
        return NULL;
    if (run.groups == 1)
        run.sure = run.length;
    if (!(join == JOIN_DONE && !continuation->tentative) && !goes_on(continuation, &run, own)) {
        if (is_leftover(continuation, &run))
            return run.end;
        continuation_announce(continuation, own->source, own->moment);
    }
    continuation_add(continuation, &run, count_numbering(continuation, &run), line);
    return run.end;
}
