/* Tells the words that someone wrote among a file's hex from the lines of a program's log.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/text/scanner.h"

/* Keeps the scanner's line from `text` on as a note, if it reads like one. */
void remarks_read(scanner_t *scanner, note_kind_t kind, const char *text);
