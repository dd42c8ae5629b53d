/* What a tool's file in import/formats/ fills in. Every member is optional.
 *
 * A log need not be of one tool: a forum post can quote three. So each line is offered to every reader. A reader
 * either takes whole lines, as for a table, or only lists the phrases after which its tool prints a frame, and
 * leaves the hex and its wrapping to the generic code.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/text/scanner.h"

typedef enum {
    PHRASE_TRAFFIC, /* bytes follow, perhaps on the next line; without a source it is no traffic */
    PHRASE_REPEAT,  /* a payload follows that was printed already */
    PHRASE_IGNORE,  /* the rest of the line is no traffic, whatever it holds */
} phrase_kind_t;

/* Words by which a tool says who sent the bytes that follow. Of two at one position, the earlier row wins. */
typedef struct {
    const char *text; /* in lower case, and at least two bytes */
    const char *tag;  /* if set, this must come shortly before the phrase */
    bool opens_line;  /* the phrase must be the line's first word */
    phrase_kind_t kind;
    const source_t *source;
    /* For what is not plain hex. It reads the text after the phrase and returns where it stopped, or returns NULL to
     * have the text read as hex after all. */
    const char *(*read)(void *state, scanner_t *scanner, const source_t *source, const char *text);
} phrase_t;

/* Why a file whose start matches the pattern has no frame. The advice follows the file's name. */
typedef struct {
    const char *pattern;
    const char *advice;
    bool despite_bytes; /* it holds even if bytes were read, which otherwise suggest a wrong baud rate */
} refusal_t;

/* `state` is `state_size` bytes for each log, which start as zeros. Lists end with a row of zeros. */
typedef struct {
    size_t state_size;
    void (*clear)(void *state);

    /* Matching */
    const phrase_t *phrases;
    const char *const *record_starts; /* where forums run lines together; see lines_new() */
    const char *label_pattern;        /* of the words before hex, which then name a wire like `label_source` */
    const source_t *label_source;
    const source_t *(*source_of_bare_hex)(const stamp_t *stamp); /* NULL for a line that is not this tool's */
    const refusal_t *refusals;

    /* Feeding. Each returns whether it took the line; `resume` comes first, for the rest of its last one. */
    bool (*resume)(void *state, scanner_t *scanner, const line_t *line);
    bool (*feed)(void *state, scanner_t *scanner, const line_t *line);
    bool (*needs_whole_line)(const line_t *line);  /* so that live input must wait for its end */
    bool (*step)(void *state, scanner_t *scanner); /* does a portion of any work that a line has left */

    /* Ending */
    void (*pause)(void *state, scanner_t *scanner); /* live input has gone silent */
    void (*end)(void *state, scanner_t *scanner);
    char *(*complain)(const void *state); /* like a refusal, from what it has read; NULL if the file is not its own */
} reader_t;
