/* Tells what kind of damage or noise a span is, where its bytes show that.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/stream/damage.h"

#include "support/text.h"

enum {
    SHORTEST_TEXT = 6 /* random bytes are seldom all printable for this long */
};

/* A frame is allowed this pause on top of its own time at 9600 baud. */
static const int64_t stall_ns = 1000 * NS_PER_MS;
static const int64_t slowest_byte_ns = 1042000;

/* printf() debugging that shares the UART, as in "temp=23\r\n". */
static bool
is_text(const span_t *span)
{
    size_t printable = 0;

    for (size_t i = 0; i < span->length; i++)
        printable += g_ascii_isprint(span->bytes[i]) || g_ascii_isspace(span->bytes[i]);
    return span->length >= SHORTEST_TEXT && printable * 20 >= span->length * 19;
}

/* A frame that lacks just its checksum, and whose last byte would be that: the sender counted one byte too many. */
static bool
is_one_too_long(const frame_context_t *context, const uint8_t *bytes, size_t length, const framing_t *framing)
{
    wire_frame_t frame;

    /* In a log that has no checksums at all, every frame lacks just that. */
    if (context->record->kind == RECORD_CUT && !context->wire->link->has_checksum)
        return false;
    if (!wire_parse(framing, bytes, length, &frame) || frame.length == 0 || frame.length != frame.declared_length)
        return false;
    return wire_checksum(framing, bytes, length - 1) == bytes[length - 1];
}

static void
examine_broken_frame(const frame_context_t *context, const span_t *span)
{
    uint8_t *bytes = wmem_memdup(context->pool, span->bytes, span->length);
    bool has_bare_escape = false;
    size_t length =
        span->framing->escaped ? wire_unescape(span->bytes, span->length, bytes, &has_bare_escape) : span->length;

    if (context->record->kind == RECORD_BAD_CHECKSUM) {
        context->wire->last_damaged = context->record;
        context->wire->last_damaged_sum = wire_checksum(span->framing, bytes, length);
        /* If another frame follows, its first byte has been taken for the checksum. */
        if (bytes[length - 1] != span->framing->magic[0])
            return;
        length--;
    }
    if (is_one_too_long(context, bytes, length, span->framing))
        record_add_finding(context->record, NULL, FAULT_LENGTH_FIELD,
                           "The length field is one too large: the checksum comes a byte early");
}

/* Gizwits' FF FF does not count, as bytes that are heard at the wrong baud rate are full of it. */
static bool
holds_magic(const span_t *span)
{
    for (size_t i = 0; i + WIRE_MAGIC_LENGTH <= span->length; i++) {
        if (span->bytes[i] != span->bytes[i + 1] && framing_by_magic(span->bytes + i, WIRE_MAGIC_LENGTH))
            return true;
    }
    return false;
}

void
damage_examine(const frame_context_t *context, const span_t *span)
{
    frame_record_t *record = context->record;
    frame_record_t *damaged = g_steal_pointer(&context->wire->last_damaged);

    if (record->kind == RECORD_FRAME || record_is_padding(record))
        return;
    record->holds_magic = holds_magic(span);
    if (record->kind != RECORD_NOISE) {
        examine_broken_frame(context, span);
        return;
    }
    record->is_text = is_text(span);
    /* The true checksum follows the frame, where the sender counted one byte too few. */
    if (damaged && span->length == 1 && span->bytes[0] == context->wire->last_damaged_sum)
        record_add_finding(damaged, NULL, FAULT_LENGTH_FIELD,
                           "The length field is one too small: the checksum comes a byte late");
}

/* One such frame can be the capture's own hiccup, so the finding starts with the second. */
void
damage_examine_pause(const frame_context_t *context, int64_t first_ns)
{
    frame_record_t *record = context->record;

    if (record->kind != RECORD_FRAME || !record->is_timed || context->wire->has_positions)
        return;
    if (context_elapsed(context, first_ns) > stall_ns + record->length * slowest_byte_ns &&
        context->wire->stalled_frames++ > 0)
        record_add_finding(record, NULL, FAULT_STALLED_FRAME, "Its end came %s after its start",
                           text_from_duration(context->pool, record->time_ns - first_ns));
}
