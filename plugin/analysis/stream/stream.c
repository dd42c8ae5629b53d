/* Turns a wire's bytes into records: frames, damaged frames, noise and events. It knows no dialect.
 *
 * A capture by mculink has one frame a packet, but a TCP bridge cuts anywhere. So the bytes go through the framer
 * again. What it still holds at the end of a packet becomes an unfinished record, which is linked to the record
 * that later takes its bytes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/stream/stream.h"

#include "analysis/stream/damage.h"
#include "support/text.h"

typedef struct {
    packet_info *pinfo;
    wire_t *wire;
    unsigned marks;
    const char *note;
    uint64_t start; /* of its bytes in the wire's stream */
    stream_sink_t sink;
    bool is_empty;
} arrived_chunk_t;

static frame_record_t *
add_record(const arrived_chunk_t *packet, record_kind_t kind)
{
    const nstime_t *time = &packet->pinfo->abs_ts;
    frame_record_t *record = store_add(packet->pinfo);

    record->kind = kind;
    record->link = packet->wire->link->index;
    record->wire = packet->wire->index;
    record->sender = wire_sender(packet->wire);
    /* Clamped so that neither it nor a deadline can overflow. */
    record->time_ns = CLAMP((int64_t)time->secs, 0, INT64_C(1) << 33) * 1000000000 + time->nsecs;
    record->is_timed = packet->pinfo->presence_flags & PINFO_HAS_TS && !(packet->wire->facts.marks & MARK_UNTIMED);
    return record;
}

/* Gives a record the bytes that earlier packets hold, and links those packets to it. */
static void
join_fragments(const arrived_chunk_t *packet, const span_t *span, frame_record_t *record)
{
    wire_t *wire = packet->wire;
    wmem_array_t *fragments = wmem_array_new(wmem_file_scope(), sizeof(fragment_t));
    size_t missing = span->length;

    while (missing > 0 && !g_queue_is_empty(&wire->unfinished)) {
        frame_record_t *earlier = g_queue_peek_head(&wire->unfinished);
        size_t available = earlier->length - wire->unfinished_taken;
        fragment_t fragment = { earlier->number, (uint16_t)MIN(available, missing) };

        wmem_array_append_one(fragments, fragment);
        missing -= fragment.length;
        wire->unfinished_taken += fragment.length;
        record_extras(earlier)->reassembled_in = record;
        if (wire->unfinished_taken == earlier->length) {
            g_queue_pop_head(&wire->unfinished);
            wire->unfinished_taken = 0;
        }
    }
    if (missing > 0)
        wmem_array_append(fragments, &(fragment_t){ record->number, (uint16_t)missing }, 1);

    record_extras_t *extras = record_extras(record);
    extras->joined = wmem_memdup(wmem_file_scope(), span->bytes, span->length);
    extras->fragment_count = wmem_array_get_count(fragments);
    extras->fragments = wmem_array_get_raw(fragments);
}

/* The writer of the capture saw what follows an unfinished frame, and its marks say what it was. */
static record_kind_t
kind_of(const arrived_chunk_t *packet, const span_t *span)
{
    static const record_kind_t kinds[] = {
        [SPAN_NOISE] = RECORD_NOISE,
        [SPAN_FRAME] = RECORD_FRAME,
        [SPAN_BAD_CHECKSUM] = RECORD_BAD_CHECKSUM,
        [SPAN_INTERRUPTED] = RECORD_INTERRUPTED,
        [SPAN_ABANDONED] = RECORD_ABANDONED,
        [SPAN_LATE_ESCAPE] = RECORD_LATE_ESCAPE,
    };

    if (span->kind == SPAN_ABANDONED && span->position + span->length == packet->wire->fed) {
        if (packet->marks & MARK_CUT)
            return RECORD_CUT;
        if (packet->marks & MARK_INTERRUPTED)
            return RECORD_INTERRUPTED;
    }
    if (span->kind == SPAN_NOISE && framing_is_wake_up(packet->wire->link->framing, span->bytes, span->length))
        return RECORD_WAKE_UP;
    return kinds[span->kind];
}

/* Some firmware logs its frames without their checksums, and the importer's mark says so. In a capture without that
 * mark, a single such frame, or one among frames that have theirs, may as well have lost a byte of its payload. */
static void
admit_without_checksum(const frame_context_t *context, unsigned marks)
{
    frame_record_t *record = context->record;
    link_t *link = context->wire->link;

    link->has_checksum |= record->kind == RECORD_FRAME && !record->is_unverified;
    if (record->kind != RECORD_CUT || context->frame.length < context->frame.declared_length)
        return;
    if (marks & MARK_NO_CHECKSUM || (link->lacked_checksum && !link->has_checksum)) {
        record->kind = RECORD_FRAME;
        record->lacks_checksum = true;
    }
    link->lacked_checksum = true;
}

static void
report_damage(frame_record_t *record, const wire_frame_t *frame, const uint8_t *bytes)
{
    size_t checksum_at = frame->framing->header_length + (size_t)frame->length;

    if (record->kind == RECORD_BAD_CHECKSUM)
        record_add_finding(record, NULL, FAULT_BAD_CHECKSUM, "Bad checksum 0x%02x, should be 0x%02x",
                           bytes[checksum_at], wire_checksum(frame->framing, bytes, checksum_at));
    else if (record->kind == RECORD_INTERRUPTED)
        record_add_finding(record, NULL, FAULT_BAD_CHECKSUM,
                           "Bad checksum: the next frame starts after %u of its %u payload bytes", frame->length,
                           frame->declared_length);
    else if (record->kind == RECORD_CUT)
        record_add_finding(record, NULL, FAULT_CUT, "The log or capture ends it after %u payload byte%s", frame->length,
                           plurality(frame->length, "", "s"));
    else if (record->lacks_checksum)
        record_add_finding(record, NULL, FAULT_CUT, "The log or capture lacks its checksum");
}

/* Fills the context's frame. Its bytes last as long as the packet. */
static bool
parse_span(frame_context_t *context, const span_t *span, unsigned marks)
{
    frame_record_t *record = context->record;
    const uint8_t *bytes = span->bytes;
    size_t length = span->length;
    bool has_bare_escape = false;

    if (span->framing->escaped) {
        uint8_t *unescaped = wmem_alloc(context->pool, length);

        length = wire_unescape(bytes, length, unescaped, &has_bare_escape);
        bytes = unescaped;
    }
    if (!wire_parse(span->framing, bytes, length, &context->frame))
        return false;
    if (has_bare_escape && record->kind == RECORD_FRAME)
        record_add_finding(record, NULL, FAULT_BARE_ESCAPE, "An FF has no 55 after it, as in firmware of 2015");
    record->digest = wmem_strong_hash(bytes, length);
    record->command = context->frame.command;
    admit_without_checksum(context, marks);
    report_damage(record, &context->frame, bytes);
    return true;
}

static void
add_span(const arrived_chunk_t *packet, const span_t *span)
{
    frame_record_t *record = add_record(packet, kind_of(packet, span));
    frame_context_t context = { .record = record, .wire = packet->wire, .pool = packet->pinfo->pool };

    const frame_record_t *first_fragment = g_queue_peek_head(&packet->wire->unfinished);

    record->length = (uint16_t)span->length;
    record->is_unverified = packet->marks & MARK_UNVERIFIED;
    if (span->position < packet->start)
        join_fragments(packet, span, record);
    else
        record->offset = (uint32_t)(span->position - packet->start);
    if (record_has_header(record) && !parse_span(&context, span, packet->marks))
        record->kind = RECORD_NOISE;
    if (span->kind == SPAN_FRAME)
        packet->wire->link->framing = span->framing;
    damage_examine(&context, span);
    if (first_fragment)
        damage_examine_pause(&context, first_fragment->time_ns);
    packet->sink(&context);
}

static const char *
event_text(const arrived_chunk_t *packet, const char *title)
{
    wmem_allocator_t *pool = packet->pinfo->pool;

    if (!packet->note || packet->marks & MARK_MARKER)
        return title;

    const char *note = text_from_utf8(pool, (const uint8_t *)packet->note, strlen(packet->note));
    return wmem_strconcat(wmem_file_scope(), title, ": ", text_escaped(pool, note), NULL);
}

static void
add_events(const arrived_chunk_t *packet)
{
    static const struct {
        mark_t mark;
        const char *title;
        bool stops_clocks;
        fault_t fault; /* or FAULT_COUNT */
    } events[] = {
        { MARK_PORT_LOST, "Serial port lost", true, FAULT_PORT_LOST },
        { MARK_PORT_BACK, "Serial port open again", true, FAULT_COUNT },
        { MARK_BAUD, "Baud rate found", true, FAULT_COUNT },
        { MARK_GAP, "The log's clock jumped", true, FAULT_COUNT },
        { MARK_BYTES_LOST, "Gap in the capture", true, FAULT_CAPTURE_GAP },
        { MARK_REJECTED, "The firmware received a frame with a bad checksum", false, FAULT_BAD_CHECKSUM },
        { MARK_UNLOGGED, "The log leaves out the MCU's frames", true, FAULT_COUNT },
        { MARK_CLOCK_STEP, "The computer's clock was set", false, FAULT_COUNT },
        { MARK_LISTENING, "Still listening, and nothing has come", false, FAULT_COUNT },
    };

    for (size_t i = 0; i < array_length(events); i++) {
        if (!(packet->marks & events[i].mark))
            continue;

        frame_record_t *record = add_record(packet, RECORD_EVENT);
        /* A live capture says why its time has a gap. */
        bool is_live_gap = events[i].mark == MARK_GAP && packet->note && packet->is_empty;

        record_extras(record)->event = event_text(packet, is_live_gap ? "Gap in time" : events[i].title);
        record->extras->event_mark = events[i].mark;
        if (events[i].fault != FAULT_COUNT)
            record_add_finding(record, NULL, events[i].fault, "%s", record->extras->event);
        packet->sink(&(frame_context_t){ record, packet->wire, .stops_clocks = events[i].stops_clocks,
                                         .pool = packet->pinfo->pool });
    }
}

static void
hold_unfinished(const arrived_chunk_t *packet)
{
    wire_t *wire = packet->wire;
    uint64_t start = MAX(framer_held(wire->framer).position, packet->start);

    if (start == wire->fed)
        return;

    frame_record_t *record = add_record(packet, RECORD_UNFINISHED);
    record->offset = (uint32_t)(start - packet->start);
    record->length = (uint16_t)(wire->fed - start);
    g_queue_push_tail(&wire->unfinished, record);
}

/* A marker goes on the packet's first record. In a packet without bytes it is an event of its own. */
static void
add_marker(const arrived_chunk_t *packet)
{
    const char *note = packet->note ? packet->note : "";
    record_range_t records = store_find(packet->pinfo);
    frame_record_t *record =
        records.first < records.end ? store_record(records.first) : add_record(packet, RECORD_EVENT);

    record_extras(record)->marker = text_from_utf8(wmem_file_scope(), (const uint8_t *)note, strlen(note));
}

void
stream_add_chunk(wire_t *wire, const chunk_t *chunk, packet_info *pinfo, stream_sink_t sink)
{
    const arrived_chunk_t packet = { pinfo, wire, chunk->marks, chunk->note, wire->fed, sink, chunk->length == 0 };
    bool is_break = chunk->marks & (MARK_BREAK | MARK_CUT | MARK_PORT_LOST);
    span_t span;

    if (chunk->marks)
        add_events(&packet);
    /* What is held from before a gap belongs to no frame after it. */
    while (chunk->marks & MARK_BYTES_LOST && framer_next(wire->framer, FRAMER_BREAK, &span))
        add_span(&packet, &span);
    if (chunk->length > 0)
        framer_feed(wire->framer, chunk->bytes, chunk->length);
    wire->fed += chunk->length;
    while (framer_next(wire->framer, is_break ? FRAMER_BREAK : FRAMER_EAGER, &span))
        add_span(&packet, &span);
    hold_unfinished(&packet);
    if (chunk->marks & MARK_MARKER)
        add_marker(&packet);
}
