/* TuyaMCUAnalyzer's capture, in which "//S" or "//R" heads the hex, and its decoded view.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/formats.h"

static const source_t sent = { "TuyaMCUAnalyzer", FROM_MODULE, .line_form = LINES_CHUNKS };
static const source_t received = { "TuyaMCUAnalyzer", FROM_MCU, .line_form = LINES_CHUNKS };

static const phrase_t phrases[] = {
    { "//s", .opens_line = true, .source = &sent },
    { "//r", .opens_line = true, .source = &received },
    { "wifi sent:", .source = &sent },
    { "wifi received:", .source = &received },
    { "sent by wifi module", .source = &sent },
    { "received by wifi module", .source = &received },
    { "ver=", .tag = "header", .kind = PHRASE_REPEAT },
    { 0 },
};

const reader_t tuya_mcu_analyzer_reader = { .phrases = phrases };
