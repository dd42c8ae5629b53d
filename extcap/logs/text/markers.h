/* The phrases by which the known tools say who sent the bytes that follow.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "logs/link/piece.h"

typedef enum {
    PHRASE_HEX,         /* hex follows, perhaps on the next line; without a source it is no traffic */
    PHRASE_TUYA_FIELDS, /* ESPHome's command, version and payload follow */
    PHRASE_REPEAT,      /* a payload follows that was printed already */
    PHRASE_RULE,        /* the rest of the line defines what to send later */
} phrase_kind_t;

typedef struct {
    const char *phrase; /* in lower case */
    const char *tag;    /* if set, this must come shortly before the phrase */
    bool opens_line;    /* the phrase must be the line's first word */
    phrase_kind_t kind;
    const source_t *source;
} phrase_t;

/* The first phrase in `line` from `*cursor` up to `limit`, or NULL. `*cursor` is moved to its phrase.
 * `heading` is the line before, where that held only the time and the tags of this one. */
const phrase_t *markers_find(const char *line, const char *heading, const char **cursor, const char *limit);
