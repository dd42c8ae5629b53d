/* Finds the frames in a line that no known tool wrote: prose, or the log of an unfamiliar firmware.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "logs/text/labels.h"
#include "logs/text/record.h"

/* Reads the record's line from `text` on. */
void words_read(record_t *record, labels_t *labels, const char *text);
