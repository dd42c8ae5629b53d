/* A regular expression that is compiled once, when it is first used.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "compat.h"

/* Static, since `regex` is never freed. */
typedef struct {
    const char *source;
    unsigned flags; /* G_REGEX_* */
    GRegex *regex;
} pattern_t;

static inline const GRegex *
pattern_regex(pattern_t *pattern)
{
    if (!pattern->regex)
        pattern->regex = g_regex_new(pattern->source, pattern->flags, 0, NULL);
    return pattern->regex;
}

static inline bool
pattern_matches(pattern_t *pattern, const char *text)
{
    return g_regex_match(pattern_regex(pattern), text, 0, NULL);
}
