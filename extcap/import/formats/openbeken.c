/* OpenBeken's log: "Info:TuyaMCU:Received: 55 AA 03 00 00 01 01 04".
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/formats.h"

#include "wire/marks.h"

#define OPENBEKEN "OpenBeken", .firmware = MARK_BY_OPENBEKEN, .line_form = LINES_FRAMES

static const source_t sent = { OPENBEKEN, FROM_MODULE };
static const source_t received = { OPENBEKEN, FROM_MCU };

/* "Skipped data (part) 00 FF 00" are bytes that came before a header. */
static const char *
read_skipped(void *state G_GNUC_UNUSED, scanner_t *scanner, const source_t *source, const char *text)
{
    run_t run = continuation_read_run(&scanner->continuation, text + strspn(text, " "));

    scanner_add_noise(scanner, source, run.bytes, run.length);
    return run.end;
}

static const phrase_t phrases[] = {
    { "tuyamcu:received:", .source = &received },
    { "tuyamcu: received:", .source = &received },
    { "tuyamcu received:", .source = &received },
    { "tuyamcu:sent:", .source = &sent },
    { "tuyamcu: sent:", .source = &sent },
    { "skipped data (part)", .source = &received, .read = read_skipped },
    { "dpvalue:", .tag = "tuyamcu:", .kind = PHRASE_REPEAT },
    { 0 },
};

static const refusal_t refusals[] = {
    { "^Info:(MAIN|GEN|CFG|TuyaMCU):", .advice = "is an OpenBeken log without frames; run 'startDriver TuyaMCU', and "
                                                 "check its baud rate with 'tuyaMcu_setBaudRate'" },
    { 0 },
};

const reader_t openbeken_reader = { .phrases = phrases, .refusals = refusals };
