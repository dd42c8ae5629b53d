/* XCOM's window, in which a bare "RX:" or "TX:" comes before the hex.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/formats.h"

static const source_t source = { "XCOM-style hex", .line_form = LINES_CHUNKS, .has_notes = true };

const reader_t xcom_reader = { .label_pattern = "^\\W*\\K[rt]x(?=: ?$)", .label_source = &source };
