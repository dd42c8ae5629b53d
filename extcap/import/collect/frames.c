/* Asks questions about frames in bytes at rest, by which the readers tell bytes from words.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/collect/frames.h"

#include <glib.h>

#include "wire/probe.h"

enum {
    /* With every byte escaped */
    LONGEST_HEADER = 16,
    LONGEST_FRAME = LONGEST_HEADER + 2 * WIRE_MAX_LENGTH,
};

static const uint8_t no_sums[LONGEST_HEADER + 1];

/* The probe needs running sums, so it is shown no more bytes than it asks for. */
static probe_t
probe_start(const uint8_t *bytes, size_t length)
{
    uint8_t sums[LONGEST_FRAME + 1];
    window_t window = { .bytes = bytes, .sums = sums };
    probe_memory_t memory = { 0 };

    sums[0] = 0;
    length = MIN(length, LONGEST_FRAME);
    for (size_t wanted = 32;; wanted *= 4) {
        for (; window.length < MIN(wanted, length); window.length++)
            sums[window.length + 1] = sums[window.length] + bytes[window.length];
        window.at_break = window.length == length;

        probe_t probe = probe_window(&window, &memory);
        if (probe.result != PROBE_UNDECIDED)
            return probe;
    }
}

static bool
is_half_header(const uint8_t *bytes, size_t length)
{
    window_t window = { .bytes = bytes, .sums = no_sums, .length = length };

    return length < LONGEST_HEADER && probe_window(&window, &(probe_memory_t){ 0 }).result == PROBE_UNDECIDED;
}

static probed_t
classify(probe_t probe, const uint8_t *bytes, size_t length, size_t *frame_length)
{
    if (frame_length)
        *frame_length = probe.length;
    if (probe.result == PROBE_NO_HEADER)
        return is_half_header(bytes, length) ? PROBED_HALF_HEADER : PROBED_NOISE;
    if (probe.result == PROBE_UNFINISHED && probe.length == length)
        return PROBED_UNFINISHED;
    return probe.result == PROBE_VALID ? PROBED_VALID : PROBED_DAMAGED;
}

probed_t
frames_probe(const uint8_t *bytes, size_t length, size_t *frame_length)
{
    if (!framing_by_magic(bytes, length))
        return PROBED_NOISE;
    return classify(probe_start(bytes, length), bytes, length, frame_length);
}

probed_t
frames_probe_summed(const uint8_t *bytes, const uint8_t *sums, size_t length, size_t *frame_length)
{
    window_t window = { .bytes = bytes, .sums = sums, .length = length, .at_break = true };

    if (length == 0)
        return PROBED_NOISE;
    return classify(probe_window(&window, &(probe_memory_t){ 0 }), bytes, length, frame_length);
}

bool
frames_parse(const uint8_t *bytes, size_t length, wire_frame_t *frame)
{
    probe_t probe = probe_start(bytes, length);

    return probe.result == PROBE_VALID && wire_parse(probe.framing, bytes, length, frame);
}

bool
frames_lack_only_checksum(const uint8_t *bytes, size_t length)
{
    for (const framing_t *framing = framing_by_magic(bytes, length); framing && framing->name; framing++) {
        if (length < framing->header_length || memcmp(bytes, framing->magic, WIRE_MAGIC_LENGTH) != 0)
            continue;

        unsigned version = framing_field_value(framing->version, bytes);
        size_t declared = framing_field_value(framing->length, bytes);
        if (version >= framing->min_version && version <= framing->max_version &&
            length + framing->length_overhead == framing->header_length + declared)
            return true;
    }
    return false;
}

/* Cheap however long the frame is, but it cannot tell a valid frame from a damaged one. */
static probed_t
probe_header(const uint8_t *bytes, size_t length)
{
    if (!framing_by_magic(bytes, length))
        return PROBED_NOISE;
    return frames_probe_summed(bytes, no_sums, MIN(length, LONGEST_HEADER), NULL);
}

bool
frames_start_with_header(const uint8_t *bytes, size_t length)
{
    return probe_header(bytes, length) >= PROBED_UNFINISHED;
}

size_t
frames_find(const uint8_t *bytes, size_t length, probed_t least)
{
    for (size_t at = 0; at < length; at++) {
        probed_t probed = least <= PROBED_UNFINISHED ? probe_header(bytes + at, length - at)
                                                     : frames_probe(bytes + at, length - at, NULL);

        if (probed >= least)
            return at;
    }
    return length;
}

size_t
frames_chain_length(const uint8_t *bytes, size_t length)
{
    size_t end = 0, frame_length;

    while (frames_probe(bytes + end, length - end, &frame_length) == PROBED_VALID)
        end += frame_length;
    return end;
}

size_t
frames_last_end(const uint8_t *bytes, size_t length)
{
    size_t end = 0;

    for (size_t at = 0; at < length; at++) {
        size_t chain = frames_chain_length(bytes + at, length - at);

        if (chain > 0)
            end = at += chain;
    }
    return end;
}
