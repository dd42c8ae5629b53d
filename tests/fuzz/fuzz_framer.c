/* Holds the framer to its invariants on any bytes, cut anywhere.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "wire/framer.h"

#include <glib.h>
#include <string.h>

enum {
    LONGEST_FRAME = 2 * (WIRE_MAX_LENGTH + 16), /* if every byte is escaped */
    MOST_HELD = 2 * LONGEST_FRAME + FRAMER_MAX_NOISE,
};

typedef struct {
    const uint8_t *stream;
    size_t length;
    size_t taken;
    GString *frames; /* where each span starts that is not noise, and its kind */
} run_t;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void
check_frame(const span_t *span)
{
    g_autofree uint8_t *plain = g_memdup2(span->bytes, span->length);
    size_t length = span->length;
    wire_frame_t frame;
    bool bare;

    if (span->framing->escaped)
        length = wire_unescape(span->bytes, span->length, plain, &bare);
    g_assert_true(wire_parse(span->framing, plain, length, &frame));
    g_assert_cmpuint(frame.length, ==, frame.declared_length);
    g_assert_cmpuint(wire_checksum(span->framing, plain, length - 1), ==, plain[length - 1]);
}

static void
drain(framer_t *framer, framer_mode_t mode, run_t *run)
{
    span_t span;

    while (framer_next(framer, mode, &span)) {
        g_assert_cmpuint(span.position, ==, run->taken);
        g_assert_true(span.length > 0 && span.length <= run->length - run->taken);
        g_assert_true(memcmp(span.bytes, run->stream + run->taken, span.length) == 0);
        if (span.kind == SPAN_FRAME)
            check_frame(&span);
        if (span.kind != SPAN_NOISE && span.kind != SPAN_LATE_ESCAPE)
            g_string_append_printf(run->frames, "%zu:%d%s ", run->taken, span.kind, span.framing->is_rare ? "r" : "");
        run->taken += span.length;
    }
    g_assert_cmpuint(framer_held(framer).length, <=, MOST_HELD);
}

static char *
frames_of(const uint8_t *stream, size_t length, size_t piece, framer_mode_t mode)
{
    run_t run = { .stream = stream, .length = length, .frames = g_string_new(NULL) };
    framer_t *framer = framer_new();

    for (size_t fed = 0; fed < length; fed += piece) {
        framer_feed(framer, stream + fed, MIN(piece, length - fed));
        drain(framer, mode, &run);
    }
    framer_holds_frame(framer);
    drain(framer, FRAMER_BREAK, &run);
    g_assert_cmpuint(run.taken, ==, length);
    framer_free(framer);
    return g_string_free(run.frames, FALSE);
}

/* The first byte gives the size of the pieces, and the rest is the stream. */
int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;

    size_t piece = 1 + data[0] % 64;
    g_autofree char *whole = frames_of(data + 1, size - 1, size, FRAMER_PATIENT);
    g_autofree char *patient = frames_of(data + 1, size - 1, piece, FRAMER_PATIENT);
    g_autofree char *eager = frames_of(data + 1, size - 1, piece, FRAMER_EAGER);

    g_assert_cmpstr(patient, ==, whole);
    /* The end of a piece may decide for or against a rare framing. */
    if (!strchr(whole, 'r') && !strchr(eager, 'r'))
        g_assert_cmpstr(eager, ==, whole);
    g_free(frames_of(data + 1, size - 1, piece, FRAMER_BREAK));
    return 0;
}
