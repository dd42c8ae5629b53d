/* SSCOM's window: "[12:00:01.020]收←◆55 AA 03 00 00 01 01 04". It does not know who is on the other end.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/formats.h"

static const source_t sent = { "SSCOM", "TX", .line_form = LINES_CHUNKS, .has_notes = true };
static const source_t received = { "SSCOM", "RX", .line_form = LINES_CHUNKS, .has_notes = true };

/* The last two are the first two after an editor took GBK for Latin-1. */
static const phrase_t phrases[] = {
    { "→◇", .source = &sent },
    { "←◆", .source = &received },
    { "¡ú¡ó", .source = &sent },
    { "¡û¡ô", .source = &received },
    { 0 },
};

const reader_t sscom_reader = { .phrases = phrases };
