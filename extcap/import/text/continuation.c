/* Follows the last record onto the bare lines of hex after it, however they are wrapped.
 *
 * For a line that starts with hex there are three questions. Did the line before end in the middle of a byte or of a
 * header? That end is the carry, and is read again with this line. Is the hex bytes at all, or a word or a number, like
 * "face" or "2024-03-09"? And does it go on with the last record, or start one of its own? Where the text leaves it
 * open, the frames decide: hex that starts a header, or that gives the open frame its right checksum, is bytes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/text/continuation.h"

#include "import/collect/frames.h"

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

const source_t plain_source = { "hex", .line_form = LINES_CHUNKS, .has_notes = true };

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
continuation_announce(continuation_t *continuation, const source_t *source, log_time_t time)
{
    continuation->source = source;
    continuation->time = time;
    continuation->announced = continuation->adjacent = true;
    g_string_truncate(continuation->carry, 0);
}

/* Whoever cuts a line by hand leaves dots or half a byte. */
static bool
is_complete(const source_t *source, const run_t *run, const line_t *line)
{
    return line->length < source->line_limit && !run->torn && !run->end[strspn(run->end, " \t\"`|")];
}

void
continuation_add(continuation_t *continuation, run_t *run, size_t skipped, const line_t *line)
{
    hex_trim(run);
    skipped = MIN(skipped, run->length);

    piece_t piece = { continuation->source,  continuation->time,       run->bytes + skipped,
                      run->length - skipped, !continuation->announced, is_complete(continuation->source, run, line) };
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

/* Bullets, quotes and table bars before the hex, as in "- `55 aa`" or "| 55 aa |". */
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

/* Whether a line starts a frame of its own, after one that was cut like "55 aa 03 07 00 08 0". FF FF is too common in
 * a payload to count unless a whole frame follows. */
static bool
starts_anew(const run_t *run)
{
    if (run->length > 0 && run->bytes[0] == WIRE_ESCAPED)
        return frames_probe(run->bytes, run->length, NULL) == PROBED_VALID;
    return frames_start_with_header(run->bytes, run->length);
}

/* A terminal wraps every line at one width, and a note seldom has just that. */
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

/* A carry that stood among words counts only if it becomes a header. Half a byte joins anything but a word. */
static bool
carry_belongs(const continuation_t *continuation, const line_t *line, const run_t *joined)
{
    if (continuation->tentative)
        return frames_start_with_header(joined->bytes, joined->length);
    return !hex_is_word(joined->start) || has_usual_width(continuation, line) || would_finish(continuation, joined);
}

/* `run` is the line's own, and is replaced if the carry belongs before it. */
static join_t
join_carry(continuation_t *continuation, const line_t *line, run_t *run)
{
    const char *text = run->start;

    /* A header needs no carry. But in "555aa…" the first digit ends the byte before, and the header follows it. */
    if (continuation->carry->len == 0 || (starts_anew(run) && !g_str_has_prefix(text + 1, "55aa")))
        return JOIN_NONE;
    *run = read_with_carry(continuation, text);
    if (run->end > text) {
        bool is_still_half = continuation->tentative && is_half_header(run) && hex_ends_line(run);

        if (is_still_half && continuation->joined->len < MAX_CARRY) {
            g_string_assign(continuation->carry, continuation->joined->str);
            return JOIN_CARRIED_ON;
        }
        if (carry_belongs(continuation, line, run))
            return JOIN_DONE;
    }
    *run = continuation_read_run(continuation, text);
    return JOIN_NONE;
}

/* After the hex: "# power on", "// ack", "; ok", or any text outside ASCII. */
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

/* Whether a run that words follow looks like bytes. "01 02 03 04 fan on" does, and "2024 0309 logs" does not. */
static bool
is_convincing(const line_t *line, const run_t *run)
{
    bool may_be_numbers = run->decimal && !run->paired && run->groups > 1;
    bool closes_string = run->start == line->text && *run->end && strchr("\"'`", *run->end);
    bool ends_at_punctuation = !g_ascii_isalnum(run->end[strspn(run->end, " \t")]);

    if (line->resumed || closes_string || (run->length >= LEAST_CONVINCING && !may_be_numbers))
        return true;
    return run->groups > 1 && run->paired && ends_at_punctuation;
}

/* Hex that fills its line is bytes. Hex that words follow must start a frame, or go on with an open one. */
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

/* A line with a time of its own starts a record, unless it follows a phrase that had no bytes yet. Other lines go on
 * with chunks directly above them, or with a frame that is open. */
static bool
goes_on(const continuation_t *continuation, const run_t *run, const piece_t *own)
{
    const source_t *source = continuation->source;

    if (continuation->announced || own->time.timing != TIMING_NONE)
        return continuation->announced;
    if (source->line_form != LINES_FRAMES && continuation->adjacent)
        return true;
    return is_open(continuation) && (!starts_anew(run) || would_finish(continuation, run));
}

/* What a logger prints after a frame, such as its payload again, is hex too. Wrapping can leave that alone on a line:
 * "dpValue:" and then "00 00 00 D2". */
static bool
is_leftover(const continuation_t *continuation, const run_t *run)
{
    return continuation->source->line_form == LINES_FRAMES && !is_half_header(run) &&
           frames_find(run->bytes, run->length, PROBED_UNFINISHED) == run->length;
}

/* The bytes to skip in "12: 55 aa …", where 12 numbers the line. */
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
    join_t join = own->time.timing == TIMING_NONE ? join_carry(continuation, line, &run) : JOIN_NONE;
    if (join == JOIN_CARRIED_ON)
        return run.end;

    bool is_joined_line = join == JOIN_DONE && hex_ends_line(&run);
    if (!is_joined_line && !is_bytes(continuation, line, &run))
        return NULL;
    /* A lone group has passed for bytes by now, so hex_trim() must not drop it as a word. */
    if (run.groups == 1)
        run.sure = run.length;

    bool finishes_byte = join == JOIN_DONE && !continuation->tentative;
    if (!finishes_byte && !goes_on(continuation, &run, own)) {
        if (is_leftover(continuation, &run))
            return run.end;
        continuation_announce(continuation, own->source, own->time);
    }
    continuation_add(continuation, &run, count_numbering(continuation, &run), line);
    return run.end;
}
