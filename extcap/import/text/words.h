/* Finds the frames in a line that no known tool wrote: prose, or the log of an unfamiliar firmware.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/text/labels.h"
#include "import/text/scanner.h"

/* Reads the record's line from `text` on. Returns where its last bytes end, or else `text`. */
const char *words_read(scanner_t *scanner, const char *text);
