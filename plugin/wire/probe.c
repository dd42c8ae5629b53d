/* Judges whether a frame starts at one position of a stream; private to the framer.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "wire/probe.h"

#include <glib.h>

static const probe_t no_header = { .verdict = VERDICT_NO_HEADER };

/* The bytes ran out before the candidate's end. Half a header is noise at a break. */
static probe_t
ran_out(const window_t *window, framing_id_t framing, bool has_header, size_t least_length)
{
    if (!window->at_break)
        return (probe_t){ VERDICT_UNDECIDED, framing, least_length };
    return has_header ? (probe_t){ VERDICT_UNFINISHED, framing, window->length } : no_header;
}

/* The running sums make this constant time, however many false headers overlap. */
static probe_t
probe_plain(const window_t *window, framing_id_t framing)
{
    const framing_t *layout = &framings[framing];

    if (window->length < layout->header_length)
        return ran_out(window, framing, false, layout->header_length + 1U);

    size_t payload_length = framing_field_value(layout->length, window->bytes);
    if (payload_length > WIRE_MAX_LENGTH)
        return no_header;

    size_t checksum_at = layout->header_length + payload_length;
    if (window->length <= checksum_at)
        return ran_out(window, framing, true, checksum_at + 1);

    uint8_t sum = window->sums[checksum_at] - window->sums[0];
    return (probe_t){ sum == window->bytes[checksum_at] ? VERDICT_VALID : VERDICT_BAD_CHECKSUM, framing,
                      checksum_at + 1 };
}

/* Version 02 has two readings. The shortest valid one wins until the stream has shown the longer header. */
static probe_t
probe_version_two(const window_t *window, probe_memory_t *memory)
{
    probe_t sequenced = probe_plain(window, FRAMING_TUYA_SEQUENCED);
    probe_t plain = memory->sequenced ? no_header : probe_plain(window, FRAMING_TUYA);

    if (plain.verdict == VERDICT_VALID && (sequenced.verdict != VERDICT_VALID || plain.length < sequenced.length))
        return plain;
    if (sequenced.verdict == VERDICT_VALID || sequenced.verdict == VERDICT_UNDECIDED)
        return sequenced;
    return plain.verdict == VERDICT_UNDECIDED || sequenced.verdict == VERDICT_NO_HEADER ? plain : sequenced;
}

static probe_t
probe_tuya(const window_t *window, probe_memory_t *memory)
{
    size_t version_at = framings[FRAMING_TUYA].version.offset;

    if (window->length <= version_at)
        return ran_out(window, FRAMING_TUYA, false, 0);
    if (window->bytes[version_at] > WIRE_MAX_VERSION)
        return no_header;
    if (window->bytes[version_at] == WIRE_SEQUENCED_VERSION)
        return probe_version_two(window, memory);
    return probe_plain(window, FRAMING_TUYA);
}

/* The checksum is the byte at `at`. If it is FF, its escape belongs to the frame too. */
static probe_t
probe_gizwits_checksum(const window_t *window, size_t at, uint8_t sum, bool empty)
{
    bool valid = window->bytes[at] == sum;
    probe_t probe = { valid ? VERDICT_VALID : VERDICT_BAD_CHECKSUM, FRAMING_GIZWITS, at + 1 };

    if (window->bytes[at] != WIRE_ESCAPED)
        return probe;
    if (at + 1 < window->length) {
        if (window->bytes[at + 1] == WIRE_ESCAPE)
            probe.length++;
        else if (window->bytes[at + 1] == WIRE_ESCAPED && !valid)
            probe = (probe_t){ VERDICT_UNFINISHED, FRAMING_GIZWITS, at };
    } else if (!window->at_break && !(window->eager && valid && empty)) {
        probe.verdict = VERDICT_UNDECIDED;
    }
    return probe;
}

/* Linear overall: FF FF ends a candidate, so no two of them overlap. */
static probe_t
probe_gizwits(const window_t *window, probe_memory_t *memory)
{
    const framing_t *layout = &framings[FRAMING_GIZWITS];
    const size_t counted_from = (size_t)layout->length.offset + layout->length.width;

    if (memory->walk.position != window->position || memory->walk.consumed == 0) {
        memory->walk.position = window->position;
        memory->walk.consumed = memory->walk.unescaped = WIRE_MAGIC_LENGTH;
        memory->walk.length_field = memory->walk.sum = 0;
    }
    for (;;) {
        size_t at = memory->walk.consumed;
        uint16_t length = memory->walk.length_field;
        bool has_length = memory->walk.unescaped >= counted_from;
        bool has_header = memory->walk.unescaped >= layout->header_length;

        if (has_length && (length < layout->length_overhead || length > WIRE_MAX_LENGTH))
            return no_header;
        if (at >= window->length)
            return ran_out(window, FRAMING_GIZWITS, has_header, at + 1);
        if (has_length && memory->walk.unescaped == counted_from + length - 1)
            return probe_gizwits_checksum(window, at, memory->walk.sum, length == layout->length_overhead);

        uint8_t byte = window->bytes[at];
        if (byte == WIRE_ESCAPED) {
            if (memory->walk.unescaped == layout->length.offset)
                return no_header;
            if (at + 1 == window->length)
                return ran_out(window, FRAMING_GIZWITS, has_header, at + 2);
            if (window->bytes[at + 1] == WIRE_ESCAPED)
                return has_header ? (probe_t){ VERDICT_UNFINISHED, FRAMING_GIZWITS, at } : no_header;
            memory->walk.consumed += window->bytes[at + 1] == WIRE_ESCAPE;
        }
        if (!has_length)
            memory->walk.length_field = (uint16_t)(length << 8 | byte);
        memory->walk.sum += byte;
        memory->walk.consumed++;
        memory->walk.unescaped++;
    }
}

probe_t
probe_window(const window_t *window, probe_memory_t *memory)
{
    static const struct {
        framing_id_t framing;
        probe_t (*probe)(const window_t *window, probe_memory_t *memory);
    } families[] = { { FRAMING_TUYA, probe_tuya }, { FRAMING_GIZWITS, probe_gizwits } };

    for (size_t i = 0; i < G_N_ELEMENTS(families); i++) {
        const uint8_t *magic = framings[families[i].framing].magic;

        if (window->bytes[0] != magic[0])
            continue;
        if (window->length < WIRE_MAGIC_LENGTH)
            return ran_out(window, families[i].framing, false, 0);
        if (window->bytes[1] == magic[1])
            return families[i].probe(window, memory);
    }
    return no_header;
}
