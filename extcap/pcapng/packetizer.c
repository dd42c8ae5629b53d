/* Turns one wire's bytes into packets: one frame each, and noise and damaged frames as well.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "pcapng/packetizer.h"

#include "wire/framer.h"
#include "wire/marks.h"

/* One call of packetizer_feed(). */
typedef struct {
    uint64_t end; /* stream position after its last byte */
    int64_t time_ns;
} arrival_t;

struct packetizer {
    framer_t *framer;
    packet_t blank; /* what all packets of this wire share */
    packetizer_sink_t sink;
    void *sink_data;
    uint64_t fed;
    uint64_t written; /* runs ahead of the framer after a silence */
    bool break_owed;
    GArray *arrivals; /* of arrival_t */
    unsigned first_arrival;
    packetizer_counts_t counts;
};

packetizer_t *
packetizer_new(uint32_t interface_id, direction_t direction, packetizer_sink_t sink, void *sink_data)
{
    packetizer_t *packetizer = g_new0(packetizer_t, 1);

    packetizer->framer = framer_new();
    packetizer->blank = (packet_t){ .interface_id = interface_id, .direction = direction };
    packetizer->sink = sink;
    packetizer->sink_data = sink_data;
    packetizer->arrivals = g_array_new(FALSE, FALSE, sizeof(arrival_t));
    return packetizer;
}

void
packetizer_free(packetizer_t *packetizer)
{
    if (!packetizer)
        return;
    framer_free(packetizer->framer);
    g_array_unref(packetizer->arrivals);
    g_free(packetizer);
}

/* When the byte before `end` arrived. Forgets earlier arrivals, so `end` must never decrease. */
static int64_t
arrival_time(packetizer_t *packetizer, uint64_t end)
{
    GArray *arrivals = packetizer->arrivals;

    while (g_array_index(arrivals, arrival_t, packetizer->first_arrival).end < end)
        packetizer->first_arrival++;
    if (packetizer->first_arrival > arrivals->len / 2) {
        g_array_remove_range(arrivals, 0, packetizer->first_arrival);
        packetizer->first_arrival = 0;
    }
    return g_array_index(arrivals, arrival_t, packetizer->first_arrival).time_ns;
}

/* Writes the part of a span that no silence has written yet. That may be the marks alone. */
static void
write_up_to_end(packetizer_t *packetizer, const span_t *span, unsigned marks, content_t content)
{
    uint64_t end = span->position + span->length;
    packet_t packet = packetizer->blank;

    packet.length = (size_t)(end - packetizer->written);
    packet.bytes = span->bytes + (span->length - packet.length);
    packet.time_ns = arrival_time(packetizer, end);
    packet.marks = marks;
    packetizer->written = end;
    if (packet.length > 0 || marks)
        packetizer->sink(packetizer->sink_data, &packet, content);
}

/* A break after a span would also end what a silence has written beyond it, so a later packet carries it. */
static void
write_span(packetizer_t *packetizer, const span_t *span, unsigned marks, content_t content)
{
    if (packetizer->break_owed)
        marks |= MARK_BREAK;
    packetizer->break_owed = span->position + span->length < packetizer->written;
    if (!packetizer->break_owed)
        write_up_to_end(packetizer, span, marks, content);
}

/* Whether the dissector, given a packet that ends with this span, would wait for more bytes. */
static bool
leaves_doubt(const span_t *span)
{
    if (span->kind == SPAN_FRAME)
        return span->framing->escaped && span->bytes[span->length - 1] == WIRE_ESCAPED;
    if (framing_by_magic(span->bytes, 1))
        return true;

    framer_t *reader = framer_new();
    span_t taken;

    framer_feed(reader, span->bytes, span->length);
    while (framer_next(reader, FRAMER_EAGER, &taken))
        continue;

    bool waits = framer_held(reader).length > 0;
    framer_free(reader);
    return waits;
}

static void
count_span(packetizer_counts_t *counts, const span_t *span, content_t content)
{
    counts->frames += content == CONTENT_FRAME;
    counts->damaged += content == CONTENT_DAMAGED;
    counts->noise_bytes += content == CONTENT_NOISE ? span->length : 0;
}

static void
drain(packetizer_t *packetizer, framer_mode_t mode, unsigned tail_marks)
{
    span_t span;

    while (framer_next(packetizer->framer, mode, &span)) {
        unsigned marks = leaves_doubt(&span) ? MARK_BREAK : 0;

        if (span.kind == SPAN_INTERRUPTED)
            marks |= MARK_INTERRUPTED;
        if (span.kind == SPAN_ABANDONED && span.position + span.length == packetizer->fed)
            marks |= tail_marks;

        content_t content = span.kind == SPAN_FRAME ? CONTENT_FRAME : CONTENT_NOISE;
        if (span.kind == SPAN_BAD_CHECKSUM || marks & (MARK_INTERRUPTED | MARK_CUT))
            content = CONTENT_DAMAGED;
        count_span(&packetizer->counts, &span, content);
        write_span(packetizer, &span, marks, content);
    }
}

void
packetizer_feed(packetizer_t *packetizer, const uint8_t *bytes, size_t length, int64_t time_ns)
{
    if (length == 0)
        return;

    packetizer->fed += length;
    arrival_t arrival = { packetizer->fed, time_ns };
    g_array_append_val(packetizer->arrivals, arrival);
    framer_feed(packetizer->framer, bytes, length);
    drain(packetizer, FRAMER_PATIENT, 0);
}

bool
packetizer_has_unwritten(const packetizer_t *packetizer)
{
    return packetizer->written < packetizer->fed;
}

void
packetizer_idle(packetizer_t *packetizer)
{
    if (!packetizer_has_unwritten(packetizer))
        return;
    drain(packetizer, framer_holds_frame(packetizer->framer) ? FRAMER_BREAK : FRAMER_EAGER, 0);

    /* The framer keeps its copy: a slow sender may yet finish this frame. */
    span_t held = framer_held(packetizer->framer);
    if (packetizer_has_unwritten(packetizer))
        write_up_to_end(packetizer, &held, 0, CONTENT_NOISE);
}

void
packetizer_break(packetizer_t *packetizer, unsigned marks)
{
    drain(packetizer, FRAMER_BREAK, marks);
}

void
packetizer_event(packetizer_t *packetizer, unsigned marks, const char *note, int64_t time_ns)
{
    packet_t packet = packetizer->blank;

    packetizer_break(packetizer, 0);
    packet.bytes = (const uint8_t *)"";
    packet.time_ns = time_ns;
    packet.marks = marks;
    packet.note = note;
    packetizer->sink(packetizer->sink_data, &packet, CONTENT_NOISE);
}

const packetizer_counts_t *
packetizer_counts(const packetizer_t *packetizer)
{
    return &packetizer->counts;
}
