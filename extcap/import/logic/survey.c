/* Finds the baud rate at which a stretch of one channel holds frames.
 *
 * Pulse widths alone would be misled by glitches, and by a boot message at another rate. So they only rule rates out,
 * and the channel is decoded at each of the others.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/logic/survey.h"

#include <glib.h>

#include "import/logic/uart.h"
#include "wire/framer.h"

static const unsigned usual_bauds[] = { 9600,  115200, 1200,   2400,   4800,   14400,  19200,  28800,  38400,
                                        57600, 74880,  128000, 230400, 256000, 460800, 500000, 921600, 1000000 };

/* The times at which the channel changes, from its first fall on. So those at even positions are falls. */
static GArray *
find_edges(const change_t *changes, size_t count, unsigned channel)
{
    GArray *edges = g_array_new(FALSE, FALSE, sizeof(int64_t));

    for (size_t i = 1; i < count; i++) {
        bool was_high = changes[i - 1].levels >> channel & 1, is_high = changes[i].levels >> channel & 1;

        if (is_high != was_high && (edges->len > 0 || was_high))
            g_array_append_val(edges, changes[i].time_ns);
    }
    return edges;
}

/* The first byte of every header, 55 or FF, starts with a low pulse of one bit. */
static bool
has_start_bit(const GArray *edges, unsigned baud)
{
    const int64_t *times = (const int64_t *)edges->data;
    int64_t half_bit_ns = 500000000 / baud;

    for (size_t i = 0; i + 1 < edges->len; i += 2) {
        int64_t width_ns = times[i + 1] - times[i];

        if (width_ns > half_bit_ns && width_ns < 3 * half_bit_ns)
            return true;
    }
    return false;
}

static unsigned
count_frames(const GArray *edges, unsigned baud)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    uart_t uart = uart_start(baud, true);

    for (unsigned i = 0; i < edges->len; i++) {
        int64_t time_ns = g_array_index(edges, int64_t, i);

        if (uart.end_ns <= time_ns)
            g_byte_array_append(bytes, &(uint8_t){ uart_finish(&uart) }, 1);
        uart_change(&uart, time_ns, i % 2 == 1);
    }
    if (uart.end_ns != UART_IDLE)
        g_byte_array_append(bytes, &(uint8_t){ uart_finish(&uart) }, 1);

    framer_t *framer = framer_new();
    unsigned frames = 0;
    span_t span;

    framer_feed(framer, bytes->data, bytes->len);
    while (framer_next(framer, FRAMER_BREAK, &span))
        frames += span.kind == SPAN_FRAME;
    framer_free(framer);
    return frames;
}

unsigned
survey_find_baud(const change_t *changes, size_t count, unsigned channel, unsigned only_baud)
{
    g_autoptr(GArray) edges = find_edges(changes, count, channel);
    const unsigned *bauds = only_baud ? &only_baud : usual_bauds;
    size_t baud_count = only_baud ? 1 : G_N_ELEMENTS(usual_bauds);
    unsigned best_baud = 0, most_frames = 0;

    for (size_t i = 0; i < baud_count; i++) {
        unsigned frames = has_start_bit(edges, bauds[i]) ? count_frames(edges, bauds[i]) : 0;

        if (frames > most_frames) {
            most_frames = frames;
            best_baud = bauds[i];
        }
    }
    return best_baud;
}
