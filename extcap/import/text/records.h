/* Reads the lines of logs and posts, in which hex stands among phrases, labels and words.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/text/reader.h"

typedef struct records records_t;

/* All three are borrowed. `readers` ends with NULL, and `states` has each one's state. */
records_t *records_new(scanner_t *scanner, const reader_t *const *readers, void *const *states);
void records_free(records_t *records);

void records_read(records_t *records, const line_t *line);

/* Whether an unfinished line holds a whole frame, and so is worth reading before its end comes. */
bool records_hold_frame(records_t *records, const line_t *line);
