/* Cuts one wire's byte stream into frames, damaged frames and noise.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "wire/framer.h"

#include <glib.h>

#include "wire/probe.h"

struct framer {
    uint8_t *bytes;
    uint8_t *sums; /* running sums of `bytes`, one entry longer */
    size_t capacity;
    size_t head, tail; /* the held bytes lie between these */
    uint64_t position; /* of `head` in the stream */

    size_t noise;    /* held bytes known to be noise */
    probe_t failed;  /* the candidate at `head`, once it has failed */
    size_t searched; /* how much of `failed` is known to start no valid frame */
    bool escape_owed;
    probe_memory_t memory;
};

framer_t *
framer_new(void)
{
    framer_t *framer = g_new0(framer_t, 1);

    framer->capacity = 256;
    framer->bytes = g_malloc(framer->capacity);
    framer->sums = g_malloc0(framer->capacity + 1);
    return framer;
}

void
framer_free(framer_t *framer)
{
    if (!framer)
        return;
    g_free(framer->bytes);
    g_free(framer->sums);
    g_free(framer);
}

/* Leaves half of the buffer free, so that moving the held bytes stays linear overall. */
static void
make_room(framer_t *framer, size_t length)
{
    size_t held = framer->tail - framer->head;

    memmove(framer->bytes, framer->bytes + framer->head, held);
    memmove(framer->sums, framer->sums + framer->head, held + 1);
    framer->head = 0;
    framer->tail = held;
    if (framer->capacity < 2 * (held + length)) {
        framer->capacity = 2 * (held + length);
        framer->bytes = g_realloc(framer->bytes, framer->capacity);
        framer->sums = g_realloc(framer->sums, framer->capacity + 1);
    }
}

void
framer_feed(framer_t *framer, const uint8_t *bytes, size_t length)
{
    if (length > framer->capacity - framer->tail)
        make_room(framer, length);

    uint8_t *stored = framer->bytes + framer->tail;
    uint8_t *sums = framer->sums + framer->tail;
    uint8_t sum = sums[0];
    for (size_t i = 0; i < length; i++) {
        stored[i] = bytes[i];
        sum += bytes[i];
        sums[i + 1] = sum;
    }
    framer->tail += length;
}

span_t
framer_held(const framer_t *framer)
{
    return (span_t){ .kind = SPAN_NOISE,
                     .bytes = framer->bytes + framer->head,
                     .length = framer->tail - framer->head,
                     .position = framer->position };
}

static window_t
window_at(const framer_t *framer, size_t offset, framer_mode_t mode)
{
    size_t start = framer->head + offset;

    return (window_t){ .bytes = framer->bytes + start,
                       .sums = framer->sums + start,
                       .length = framer->tail - start,
                       .position = framer->position + offset,
                       .at_break = mode == FRAMER_BREAK,
                       .eager = mode == FRAMER_EAGER };
}

static probe_t
probe_at(framer_t *framer, size_t offset, framer_mode_t mode)
{
    window_t window = window_at(framer, offset, mode);

    return probe_window(&window, &framer->memory);
}

static bool
release(framer_t *framer, span_kind_t kind, const framing_t *framing, size_t length, span_t *span)
{
    *span = (span_t){ kind, framing, framer->bytes + framer->head, length, framer->position };
    framer->head += length;
    framer->position += length;
    framer->noise = 0;
    framer->failed.result = PROBE_NO_HEADER;
    return true;
}

static bool
release_frame(framer_t *framer, probe_t frame, span_t *span)
{
    release(framer, SPAN_FRAME, frame.framing, frame.length, span);
    probe_remember_frame(&framer->memory, frame.framing);
    framer->escape_owed = frame.framing->escaped && span->bytes[span->length - 1] == WIRE_ESCAPED;
    return true;
}

/* A failed candidate ends where a valid frame starts inside it, and that frame may end well beyond it. */
static bool
release_failed(framer_t *framer, framer_mode_t mode, span_t *span)
{
    probe_t failed = framer->failed;

    for (; framer->searched < failed.length; framer->searched++) {
        probe_result_t inner = probe_at(framer, framer->searched, mode).result;

        if (inner == PROBE_UNDECIDED)
            return false;
        if (inner == PROBE_VALID)
            break;
    }

    span_kind_t kind = framer->searched < failed.length ? SPAN_INTERRUPTED : SPAN_BAD_CHECKSUM;
    if (failed.result == PROBE_UNFINISHED)
        kind = SPAN_ABANDONED;
    if (framer->searched < failed.framing->header_length)
        kind = SPAN_NOISE;
    return release(framer, kind, failed.framing, framer->searched, span);
}

/* Counts noise up to the first position that is, or may become, a header. */
static probe_t
skip_noise(framer_t *framer, framer_mode_t mode)
{
    size_t limit = MIN(framer->tail - framer->head, FRAMER_MAX_NOISE);

    for (; framer->noise < limit; framer->noise++) {
        probe_t probe = probe_at(framer, framer->noise, mode);

        if (probe.result != PROBE_NO_HEADER)
            return probe;
    }
    return (probe_t){ .result = PROBE_UNDECIDED };
}

bool
framer_next(framer_t *framer, framer_mode_t mode, span_t *span)
{
    if (framer->head == framer->tail) {
        framer->escape_owed &= mode != FRAMER_BREAK;
        return false;
    }
    if (framer->escape_owed) {
        framer->escape_owed = false;
        if (framer->bytes[framer->head] == WIRE_ESCAPE)
            return release(framer, SPAN_LATE_ESCAPE, framer->memory.latest, 1, span);
    }
    if (framer->failed.result != PROBE_NO_HEADER)
        return release_failed(framer, mode, span);

    probe_t probe = skip_noise(framer, mode);
    bool undecided = probe.result == PROBE_UNDECIDED;
    bool gathering = undecided && mode == FRAMER_PATIENT && framer->noise < FRAMER_MAX_NOISE;

    if (framer->noise > 0 && !gathering)
        return release(framer, SPAN_NOISE, NULL, framer->noise, span);
    if (undecided)
        return false;
    if (probe.result == PROBE_VALID)
        return release_frame(framer, probe, span);

    framer->failed = probe;
    framer->searched = 1;
    return release_failed(framer, mode, span);
}

bool
framer_holds_frame(const framer_t *framer)
{
    probe_memory_t memory = framer->memory;

    for (size_t offset = 0; offset < framer->tail - framer->head; offset++) {
        window_t window = window_at(framer, offset, FRAMER_BREAK);

        if (probe_window(&window, &memory).result == PROBE_VALID)
            return true;
    }
    return false;
}
