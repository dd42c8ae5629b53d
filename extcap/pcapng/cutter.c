/* Turns one wire's bytes into packets: one frame each, and noise and damaged frames as well.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "pcapng/cutter.h"

#include "wire/framer.h"
#include "wire/marks.h"

/* One call of cutter_feed(). */
typedef struct {
    uint64_t end; /* stream position after its last byte */
    int64_t time_ns;
} arrival_t;

struct cutter {
    framer_t *framer;
    packet_t blank; /* what all packets of this wire share */
    cutter_sink_t sink;
    void *sink_data;
    uint64_t fed;
    uint64_t written; /* runs ahead of the framer after a silence */
    bool break_owed;
    GArray *arrivals; /* of arrival_t */
    unsigned first_arrival;
    cutter_counts_t counts;
};

cutter_t *
cutter_new(uint32_t interface_id, direction_t direction, cutter_sink_t sink, void *sink_data)
{
    cutter_t *cutter = g_new0(cutter_t, 1);

    cutter->framer = framer_new();
    cutter->blank = (packet_t){ .interface_id = interface_id, .direction = direction };
    cutter->sink = sink;
    cutter->sink_data = sink_data;
    cutter->arrivals = g_array_new(FALSE, FALSE, sizeof(arrival_t));
    return cutter;
}

void
cutter_free(cutter_t *cutter)
{
    if (!cutter)
        return;
    framer_free(cutter->framer);
    g_array_unref(cutter->arrivals);
    g_free(cutter);
}

void
cutter_write(void *sink_data, const packet_t *packet, bool is_frame G_GNUC_UNUSED)
{
    writer_add_packet(sink_data, packet);
}

/* When the byte before `end` arrived. Forgets earlier arrivals, so `end` must never decrease. */
static int64_t
arrival_time(cutter_t *cutter, uint64_t end)
{
    GArray *arrivals = cutter->arrivals;

    while (g_array_index(arrivals, arrival_t, cutter->first_arrival).end < end)
        cutter->first_arrival++;
    if (cutter->first_arrival > arrivals->len / 2) {
        g_array_remove_range(arrivals, 0, cutter->first_arrival);
        cutter->first_arrival = 0;
    }
    return g_array_index(arrivals, arrival_t, cutter->first_arrival).time_ns;
}

/* Writes the part of a span that no silence has written yet. That may be the marks alone. */
static void
write_up_to_end(cutter_t *cutter, const span_t *span, unsigned marks)
{
    uint64_t end = span->position + span->length;
    packet_t packet = cutter->blank;

    packet.length = (size_t)(end - cutter->written);
    packet.bytes = span->bytes + (span->length - packet.length);
    packet.time_ns = arrival_time(cutter, end);
    packet.marks = marks;
    cutter->written = end;
    if (packet.length > 0 || marks)
        cutter->sink(cutter->sink_data, &packet, span->kind == SPAN_FRAME && packet.length == span->length);
}

/* A break after a span would also end what a silence has written beyond it, so a later packet carries it. */
static void
write_span(cutter_t *cutter, const span_t *span, unsigned marks)
{
    if (cutter->break_owed)
        marks |= MARK_BREAK;
    cutter->break_owed = span->position + span->length < cutter->written;
    if (!cutter->break_owed)
        write_up_to_end(cutter, span, marks);
}

/* Whether the dissector, given a packet that ends with this span, would wait for more bytes. */
static bool
leaves_doubt(const span_t *span)
{
    if (span->kind == SPAN_FRAME)
        return wire_shapes[span->shape].escaped && span->bytes[span->length - 1] == WIRE_ESCAPED;

    framer_t *reader = framer_new();
    span_t taken;

    framer_feed(reader, span->bytes, span->length);
    while (framer_next(reader, FRAMER_EAGER, &taken))
        continue;

    bool waits = framer_held(reader).length > 0;
    framer_free(reader);
    return waits || span->bytes[0] == wire_shapes[span->shape].magic[0];
}

static void
count_span(cutter_counts_t *counts, const span_t *span, unsigned marks)
{
    if (span->kind == SPAN_FRAME)
        counts->frames++;
    else if (span->kind == SPAN_BAD_CHECKSUM || marks & (MARK_INTERRUPTED | MARK_CUT))
        counts->damaged++;
    else
        counts->noise_bytes += span->length;
}

static void
drain(cutter_t *cutter, framer_mode_t mode, unsigned tail_marks)
{
    span_t span;

    while (framer_next(cutter->framer, mode, &span)) {
        unsigned marks = leaves_doubt(&span) ? MARK_BREAK : 0;

        if (span.kind == SPAN_INTERRUPTED)
            marks |= MARK_INTERRUPTED;
        if (span.kind == SPAN_ABANDONED && span.position + span.length == cutter->fed)
            marks |= tail_marks;
        count_span(&cutter->counts, &span, marks);
        write_span(cutter, &span, marks);
    }
}

void
cutter_feed(cutter_t *cutter, const uint8_t *bytes, size_t length, int64_t time_ns)
{
    if (length == 0)
        return;

    cutter->fed += length;
    arrival_t arrival = { cutter->fed, time_ns };
    g_array_append_val(cutter->arrivals, arrival);
    framer_feed(cutter->framer, bytes, length);
    drain(cutter, FRAMER_PATIENT, 0);
}

bool
cutter_has_unwritten(const cutter_t *cutter)
{
    return cutter->written < cutter->fed;
}

void
cutter_idle(cutter_t *cutter)
{
    if (!cutter_has_unwritten(cutter))
        return;
    drain(cutter, framer_holds_frame(cutter->framer) ? FRAMER_BREAK : FRAMER_EAGER, 0);

    /* The framer keeps its copy: a slow sender may yet finish this frame. */
    span_t held = framer_held(cutter->framer);
    if (cutter_has_unwritten(cutter))
        write_up_to_end(cutter, &held, 0);
}

void
cutter_break(cutter_t *cutter, unsigned marks)
{
    drain(cutter, FRAMER_BREAK, marks);
}

void
cutter_event(cutter_t *cutter, unsigned marks, const char *note, int64_t time_ns)
{
    packet_t packet = cutter->blank;

    cutter_break(cutter, 0);
    packet.bytes = (const uint8_t *)"";
    packet.time_ns = time_ns;
    packet.marks = marks;
    packet.note = note;
    cutter->sink(cutter->sink_data, &packet, false);
}

const cutter_counts_t *
cutter_counts(const cutter_t *cutter)
{
    return &cutter->counts;
}
