/* Judges whether a frame starts at one position of a stream; private to the framer.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "wire/probe.h"

#include <string.h>

static const probe_t no_header = { .result = PROBE_NO_HEADER };

/* The bytes ran out before the candidate's end. Half a header is noise at a break. */
static probe_t
ran_out(const window_t *window, const framing_t *framing, bool has_header, size_t least_length)
{
    if (!window->at_break)
        return (probe_t){ PROBE_UNDECIDED, framing, least_length };
    return has_header ? (probe_t){ PROBE_UNFINISHED, framing, window->length } : no_header;
}

/* The running sums make this constant time, however many false headers overlap. */
static probe_t
probe_plain(const window_t *window, const framing_t *framing)
{
    if (window->length < framing->header_length)
        return ran_out(window, framing, false, framing->header_length + 1U);

    size_t length = framing_field_value(framing->length, window->bytes);
    if (length < framing->length_overhead || length > framing->max_length)
        return no_header;

    size_t checksum_at = framing->header_length + length - framing->length_overhead;
    if (window->length <= checksum_at)
        return ran_out(window, framing, true, checksum_at + 1);

    uint8_t sum = window->sums[checksum_at] - window->sums[framing->checksum_from];
    return (probe_t){ sum == window->bytes[checksum_at] ? PROBE_VALID : PROBE_BAD_CHECKSUM, framing, checksum_at + 1 };
}

/* The checksum is the byte at `at`. If it is FF, its escape belongs to the frame too. */
static probe_t
probe_escaped_checksum(const window_t *window, const framing_t *framing, size_t at, uint8_t sum, bool empty)
{
    bool valid = window->bytes[at] == sum;
    probe_t probe = { valid ? PROBE_VALID : PROBE_BAD_CHECKSUM, framing, at + 1 };

    if (window->bytes[at] != WIRE_ESCAPED)
        return probe;
    if (at + 1 < window->length) {
        if (window->bytes[at + 1] == WIRE_ESCAPE)
            probe.length++;
        else if (window->bytes[at + 1] == WIRE_ESCAPED && !valid)
            probe = (probe_t){ PROBE_UNFINISHED, framing, at };
    } else if (!window->at_break && !(window->eager && valid && empty)) {
        probe.result = PROBE_UNDECIDED;
    }
    return probe;
}

/* Linear overall: FF FF ends a candidate, so no two of them overlap. */
static probe_t
probe_escaped(const window_t *window, const framing_t *framing, probe_memory_t *memory)
{
    const size_t counted_from = (size_t)framing->length.offset + framing->length.width;

    if (memory->walk.position != window->position || memory->walk.consumed == 0) {
        memory->walk.position = window->position;
        memory->walk.consumed = memory->walk.unescaped = WIRE_MAGIC_LENGTH;
        memory->walk.length_field = memory->walk.sum = 0;
    }
    for (;;) {
        size_t at = memory->walk.consumed;
        uint16_t length = memory->walk.length_field;
        bool has_length = memory->walk.unescaped >= counted_from;
        bool has_header = memory->walk.unescaped >= framing->header_length;

        if (has_length && (length < framing->length_overhead || length > framing->max_length))
            return no_header;
        if (at >= window->length)
            return ran_out(window, framing, has_header, at + 1);
        if (has_length && memory->walk.unescaped == counted_from + length - 1)
            return probe_escaped_checksum(window, framing, at, memory->walk.sum, length == framing->length_overhead);

        uint8_t byte = window->bytes[at];
        if (byte == WIRE_ESCAPED) {
            if (memory->walk.unescaped == framing->length.offset)
                return no_header;
            if (at + 1 == window->length)
                return ran_out(window, framing, has_header, at + 2);
            if (window->bytes[at + 1] == WIRE_ESCAPED)
                return has_header ? (probe_t){ PROBE_UNFINISHED, framing, at } : no_header;
            memory->walk.consumed += window->bytes[at + 1] == WIRE_ESCAPE;
        }
        if (!has_length)
            memory->walk.length_field = (uint16_t)(length << 8 | byte);
        memory->walk.sum += byte;
        memory->walk.consumed++;
        memory->walk.unescaped++;
    }
}

/* By its magic and version, as far as the window shows them. */
static bool
claims_header(const window_t *window, const framing_t *framing)
{
    if (memcmp(window->bytes, framing->magic, WIRE_MAGIC_LENGTH) != 0)
        return false;
    if (window->length < (size_t)framing->version.offset + framing->version.width)
        return true;

    unsigned version = framing_field_value(framing->version, window->bytes);
    return version >= framing->min_version && version <= framing->max_version;
}

static probe_t
probe_framing(const window_t *window, const framing_t *framing, probe_memory_t *memory)
{
    if (!claims_header(window, framing))
        return no_header;
    return framing->escaped ? probe_escaped(window, framing, memory) : probe_plain(window, framing);
}

/* A valid frame beats all else, and the shorter of two wins, since a live stream shows it first. Without one,
 * more bytes may yet bring one. */
static bool
is_better(probe_t probe, probe_t best)
{
    static const int ranks[] = {
        [PROBE_VALID] = 3, [PROBE_UNDECIDED] = 2, [PROBE_BAD_CHECKSUM] = 1, [PROBE_UNFINISHED] = 1
    };

    if (probe.result == PROBE_VALID && best.result == PROBE_VALID)
        return probe.length < best.length;
    return ranks[probe.result] > ranks[best.result];
}

/* A Zigbee lock's header opens with 55 AA 03, as nearly every ordinary MCU frame does. One in 256 of Quectel's
 * reports even has a right checksum as a lock's frame, and the shorter one: in 55aa 03 07 0009 0005..., the id would be
 * the length. So on a wire that has not just carried a rare frame, the common framing has the first word. */
static bool
rare_wins(const window_t *window, const probe_memory_t *memory, probe_t rare, probe_t common)
{
    if (rare.result == PROBE_NO_HEADER)
        return false;
    if (memory->latest == rare.framing)
        return !is_better(common, rare);
    if (rare.result != PROBE_VALID && rare.result != PROBE_UNDECIDED)
        return false;
    if (common.result == PROBE_NO_HEADER)
        return true;
    if (common.result == PROBE_VALID || memory->latest == common.framing)
        return false;

    /* This is the wire's first frame, and more bytes would tell. A packet that ends with a frame tells at once. */
    if (common.result == PROBE_UNDECIDED)
        return window->eager && rare.result == PROBE_VALID && rare.length == window->length;
    return rare.result == PROBE_VALID || !window->eager || common.length < window->length;
}

/* Several framings can claim one header: 55 AA 02 opens both Tuya's header and Zigbee's longer one. Each is tried,
 * until the wire has settled on one of them. */
probe_t
probe_window(const window_t *window, probe_memory_t *memory)
{
    const framing_t *first = framing_by_magic(window->bytes, window->length);

    if (!first)
        return no_header;
    if (window->length < WIRE_MAGIC_LENGTH)
        return ran_out(window, first, false, 0);

    if (memory->settled && claims_header(window, memory->settled))
        return probe_framing(window, memory->settled, memory);

    probe_t best = no_header;
    for (const framing_t *framing = first; framing->name; framing++) {
        probe_t probe = probe_framing(window, framing, memory);

        if (framing->is_rare ? rare_wins(window, memory, probe, best) : is_better(probe, best))
            best = probe;
    }
    return best;
}

/* One checksum in 256 is right by chance, so it takes two frames in a row to settle. A framing that allows several
 * versions never does, as it would hide the others for good on a port that hears two kinds of device. */
void
probe_remember_frame(probe_memory_t *memory, const framing_t *framing)
{
    if (framing == memory->latest && framing->version.width > 0 && framing->min_version == framing->max_version)
        memory->settled = framing;
    memory->latest = framing;
}
