/* Turns a logic analyser's levels into the bytes of the channels that carry frames.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/collect/collector.h"

enum {
    LEVELS_MAX_CHANNELS = 64
};

/* What the user has said. Zeros leave all to be found. */
typedef struct {
    const char *channels; /* names, with commas between them */
    unsigned baud;
} levels_options_t;

typedef struct levels levels_t;

/* `names` has `count` entries, which are NULL for channels that were not recorded.
 * Fails if the options name a channel that is not there; the message is to follow the file's name. */
levels_t *levels_new(collector_t *collector, const char *const *names, size_t count, const levels_options_t *options,
                     GError **error);
void levels_free(levels_t *levels);

/* From this time on, bit n of `bits` is the level of channel n. Times must not decrease. */
void levels_set(levels_t *levels, int64_t time_ns, uint64_t bits);

/* Decodes all that is held. The last levels lasted until `time_ns`. */
void levels_flush(levels_t *levels, int64_t time_ns);

/* Why no frame was found, to follow the file's name. Free with g_free(). */
char *levels_complaint(const levels_t *levels);
