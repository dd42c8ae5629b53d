/* UartAssist's log, in which "[2024-03-09 12:00:01.020]# RECV HEX>" heads the hex.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/formats.h"

static const source_t sent = { "UartAssist", "TX", .line_form = LINES_CHUNKS, .has_notes = true };
static const source_t received = { "UartAssist", "RX", .line_form = LINES_CHUNKS, .has_notes = true };
static const phrase_t phrases[] = { { "send hex", .source = &sent }, { "recv hex", .source = &received }, { 0 } };

const reader_t uartassist_reader = { .phrases = phrases };
