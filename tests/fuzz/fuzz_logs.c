/* Feeds arbitrary bytes to the log readers, in pieces and with pauses that the last byte chooses.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/log.h"
#include "wire/framer.h"
#include "wire/marks.h"

enum {
    MAX_OUTPUT = 1 << 18 /* a short hex dump can stand for far more */
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void
check_is_frame(const log_packet_t *entry)
{
    framer_t *framer = framer_new();

    framer_feed(framer, entry->bytes, entry->length);
    g_assert_true(framer_holds_frame(framer));
    framer_free(framer);
}

/* As in a live capture, a silence writes out the start of a frame, and its end is then a packet of its own. */
static bool
shows_silences(const log_packet_t *entry)
{
    return entry->source->line_form == LINES_STREAM && entry->time.timing == TIMING_FINE;
}

/* Fails once there has been enough output. */
static bool
drain(log_t *log, size_t *output, bool may_split)
{
    const log_packet_t *entry;

    while (*output < MAX_OUTPUT && (entry = log_next(log))) {
        g_assert_nonnull(entry->source->form);
        g_assert_cmpint(entry->time.ns, >=, 0);
        if (entry->content == CONTENT_FRAME && !(entry->marks & MARK_NO_CHECKSUM) && !may_split &&
            !shows_silences(entry))
            check_is_frame(entry);
        *output += entry->length;
    }
    return *output < MAX_OUTPUT;
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    unsigned choice = size > 0 ? data[size - 1] : 0, ticks = choice % 4 == 3 ? 2 : choice % 4 == 1;
    size_t piece = choice < 128 ? LOG_MAX_FEED : choice - 127, output = 0;
    log_t *log = log_new(&(levels_options_t){ 0 });
    bool more = true;

    for (size_t at = 0; more && at < size; at += piece) {
        log_feed(log, data + at, MIN(piece, size - at));
        more = drain(log, &output, ticks > 0);
        for (unsigned i = 0; more && i < ticks; i++) {
            log_tick(log);
            more = drain(log, &output, true);
        }
    }
    if (more) {
        log_end(log);
        drain(log, &output, ticks > 0);
        g_free(log_complaint(log));
    }
    log_free(log);
    return 0;
}
