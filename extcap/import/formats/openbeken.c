/* OpenBeken's log: "Info:TuyaMCU:Received: 55 AA 03 00 00 01 01 04".
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/formats.h"

static const source_t sent = { "OpenBeken", FROM_MODULE, .line_form = LINES_FRAMES };
static const source_t received = { "OpenBeken", FROM_MCU, .line_form = LINES_FRAMES };

static const phrase_t phrases[] = {
    { "tuyamcu:received:", .source = &received },
    { "tuyamcu: received:", .source = &received },
    { "tuyamcu received:", .source = &received },
    { "tuyamcu:sent:", .source = &sent },
    { "tuyamcu: sent:", .source = &sent },
    { "dpvalue:", .tag = "tuyamcu:", .kind = PHRASE_REPEAT },
    { 0 },
};

const reader_t openbeken_reader = { .phrases = phrases };
