/* Finds the readers' phrases in a line, and reads the bytes that they announce.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/text/phrases.h"

#include "import/collect/frames.h"

enum {
    TAG_REACH = 160,   /* how far before its phrase a tag may start */
    FRAME_REACH = 120, /* how far after its phrase a frame may start */
    MAX_PHRASES = 255,
};

typedef struct {
    const phrase_t *phrase;
    uint8_t next; /* the place of the next phrase that starts with the same two bytes, or 0 */
    void *state;  /* of its reader */
} listed_phrase_t;

struct phrases {
    listed_phrase_t list[1 + MAX_PHRASES]; /* from 1 */
    uint8_t first[256][256]; /* the first place in the list whose phrase starts with these two bytes, or 0 */
};

phrases_t *
phrases_new(const reader_t *const *readers, void *const *states)
{
    phrases_t *phrases = g_new0(phrases_t, 1);
    unsigned place = 0;

    for (size_t i = 0; readers[i]; i++) {
        for (const phrase_t *phrase = readers[i]->phrases; phrase && phrase->text; phrase++) {
            uint8_t *link = &phrases->first[(uint8_t)phrase->text[0]][(uint8_t)phrase->text[1]];

            g_assert(place < MAX_PHRASES);
            while (*link)
                link = &phrases->list[*link].next;
            *link = (uint8_t)++place;
            phrases->list[place] = (listed_phrase_t){ phrase, .state = states[i] };
        }
    }
    return phrases;
}

static bool
matches(const phrase_t *phrase, const char *line, const char *heading, const char *text)
{
    size_t length = 0, reach = MIN((size_t)(text - line), TAG_REACH);

    for (; phrase->text[length]; length++) {
        if (text[length] != phrase->text[length])
            return false;
    }
    if (phrase->opens_line)
        return line + strspn(line, " \t`>\"") == text && !g_ascii_isalpha(text[length]);
    return !phrase->tag || g_strstr_len(text - reach, (gssize)reach, phrase->tag) || strstr(heading, phrase->tag);
}

/* The first phrase from `*cursor` up to `limit`, or NULL. `*cursor` is moved to it. */
static const listed_phrase_t *
find(const phrases_t *phrases, const char *line, const char *heading, const char **cursor, const char *limit)
{
    for (const char *text = *cursor; text < limit; text++) {
        unsigned place = phrases->first[(uint8_t)text[0]][(uint8_t)text[1]];

        for (; place; place = phrases->list[place].next) {
            const listed_phrase_t *listed = &phrases->list[place];

            if (matches(listed->phrase, line, heading, text)) {
                *cursor = text;
                return listed;
            }
        }
    }
    return NULL;
}

/* Less than the whole magic starts a frame only where the line's end tore it off, as in `Send "55`. */
static bool
starts_frame(const run_t *run, const char *phrase_end)
{
    if (run->length > 0 && !framing_by_magic(run->bytes, run->length))
        return false;
    if (run->length >= WIRE_MAGIC_LENGTH)
        return true;

    bool is_quoted = run->start[-1] == '"' || run->start[-1] == '\'';
    return (is_quoted || run->start - phrase_end <= 2) && hex_ends_line(run);
}

/* Other fields may come between a phrase and its frame, as in {"Cmnd":7,"Data":"55AA…"}, but no other phrase. */
static bool
find_frame(const phrases_t *phrases, scanner_t *scanner, const char *text, run_t *run)
{
    const char *limit = text + MIN(scanner_end(scanner) - text, FRAME_REACH);

    for (const char *next = text; scanner_find_run(scanner, next, limit, run); next = run->end) {
        if (starts_frame(run, text))
            return !find(phrases, scanner->line->text, "", &text, run->start);
    }
    return false;
}

/* Returns where the search for the next phrase goes on. */
static const char *
read_hex(const phrases_t *phrases, scanner_t *scanner, const source_t *source, const char *text)
{
    run_t run;

    if (source->line_form != LINES_FRAMES)
        return scanner_add_hex(scanner, source, text);
    continuation_announce(&scanner->continuation, source, scanner_time(scanner));
    if (find_frame(phrases, scanner, text, &run)) {
        continuation_add(&scanner->continuation, &run, 0, scanner->line);
        return run.end;
    }
    /* {"SerialSend":"Done"} has another value, and so announces no frame for the next line. */
    if (strpbrk(text, "}="))
        continuation_interrupt(&scanner->continuation);
    return text;
}

static const char *
read_phrase(const phrases_t *phrases, scanner_t *scanner, const listed_phrase_t *listed, const char *start)
{
    const phrase_t *phrase = listed->phrase;
    const char *text = start + strlen(phrase->text);

    if (!phrase->source)
        return text;
    scanner_search_stamp(scanner, phrase->opens_line ? scanner_end(scanner) : start);

    const char *end = phrase->read ? phrase->read(listed->state, scanner, phrase->source, text) : NULL;
    return end ? end : read_hex(phrases, scanner, phrase->source, text);
}

bool
phrases_read(const phrases_t *phrases, scanner_t *scanner, const char *heading, const char *text)
{
    char *line = scanner->line->text, *end = scanner_end(scanner);
    const listed_phrase_t *listed;
    bool found = false;

    while ((listed = find(phrases, line, heading, &text, end))) {
        if (listed->phrase->kind == PHRASE_IGNORE || (listed->phrase->kind == PHRASE_REPEAT && !found)) {
            memset(line + (text - line), ' ', (size_t)(end - text));
            break;
        }
        text = read_phrase(phrases, scanner, listed, text);
        found = true;
    }
    return found;
}
