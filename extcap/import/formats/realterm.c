/* RealTerm's capture as hex, with the Unix time in whole seconds before each line.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/formats.h"

static const source_t *
source_of_bare_hex(const stamp_t *stamp)
{
    static const source_t source = { "RealTerm", .line_form = LINES_CHUNKS, .has_notes = true };

    return stamp->kind == STAMP_ABSOLUTE && !stamp->has_fraction ? &source : NULL;
}

const reader_t realterm_reader = { .source_of_bare_hex = source_of_bare_hex };
