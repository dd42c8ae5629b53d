/* Orders the bytes that sigrok-cli printed by their samples, and tells apart two wires under one name.
 *
 * Each decoder prints a long stretch at a time, so bytes are held and sorted. A decoder that was given both rx= and
 * tx= prints both wires alike:
 *
 *     3080-3496 uart-1: 00
 *     3300-3716 uart-1: 55
 *
 * Those two bytes overlap, so they cannot be of one wire. Each name therefore has two tracks, and a frame stays on the
 * track where it began. Nothing says which wire a track is, so both go to one interface.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/sigrok_ranges.h"

enum {
    WINDOW = 1 << 15, /* bytes */
    MAX_DECODERS = 17,
    LONGEST_PITCH = 8, /* in the widths of a byte; a longer step is a pause */
};

typedef struct {
    const source_t *source;
    uint64_t start; /* of its last byte */
    uint64_t pitch; /* from the byte before that */
} track_t;

typedef struct {
    track_t tracks[2];
    source_t second_source;
    uint64_t printed_end; /* of the last byte that was added */
} decoder_t;

typedef struct {
    uint64_t start, width;
    decoder_t *decoder;
    uint8_t byte;
} ranged_byte_t;

struct sigrok_ranges {
    collector_t *collector;
    GArray *held; /* of ranged_byte_t */
    decoder_t decoders[MAX_DECODERS];
    size_t decoder_count;
};

sigrok_ranges_t *
sigrok_ranges_new(collector_t *collector)
{
    sigrok_ranges_t *ranges = g_new0(sigrok_ranges_t, 1);

    ranges->collector = collector;
    ranges->held = g_array_new(FALSE, FALSE, sizeof(ranged_byte_t));
    return ranges;
}

void
sigrok_ranges_free(sigrok_ranges_t *ranges)
{
    g_array_unref(ranges->held);
    g_free(ranges);
}

static decoder_t *
decoder_of(sigrok_ranges_t *ranges, const source_t *source)
{
    decoder_t *decoder = ranges->decoders;

    for (; decoder < ranges->decoders + ranges->decoder_count; decoder++) {
        if (decoder->tracks[0].source == source)
            return decoder;
    }
    if (ranges->decoder_count == MAX_DECODERS)
        return decoder - 1;
    ranges->decoder_count++;
    *decoder = (decoder_t){ { { .source = source }, { .source = &decoder->second_source } }, .second_source = *source };
    return decoder;
}

/* With a start and a stop bit, bytes are ten bits apart. Nine allows for rounding. */
static bool
overlaps(const track_t *track, const ranged_byte_t *byte)
{
    return track->pitch > 0 && byte->start >= track->start && byte->start - track->start < byte->width * 9 / 8;
}

static uint64_t
distance_from_beat(const track_t *track, const ranged_byte_t *byte)
{
    uint64_t due = track->start + track->pitch;

    return MAX(due, byte->start) - MIN(due, byte->start);
}

static track_t *
choose_track(const sigrok_ranges_t *ranges, const ranged_byte_t *byte)
{
    track_t *first = byte->decoder->tracks, *second = first + 1;

    if (overlaps(first, byte) != overlaps(second, byte))
        return overlaps(first, byte) ? second : first;
    if (second->pitch == 0 || !collector_is_open(ranges->collector, second->source))
        return first;
    if (!collector_is_open(ranges->collector, first->source))
        return second;
    return distance_from_beat(first, byte) <= distance_from_beat(second, byte) ? first : second;
}

static void
release(sigrok_ranges_t *ranges, const ranged_byte_t *byte)
{
    track_t *track = choose_track(ranges, byte);
    uint64_t step = byte->start - track->start;

    track->pitch = MAX(step < LONGEST_PITCH * byte->width ? step : byte->width * 10 / 8, 1);
    track->start = byte->start;
    collector_add(ranges->collector, &(piece_t){ .source = track->source, .bytes = &byte->byte, .length = 1 });
}

static int
compare_starts(const void *first, const void *second)
{
    uint64_t a = ((const ranged_byte_t *)first)->start, b = ((const ranged_byte_t *)second)->start;

    return (a > b) - (a < b);
}

static void
release_earliest(sigrok_ranges_t *ranges, unsigned count)
{
    g_array_sort(ranges->held, compare_starts);
    for (unsigned i = 0; i < count; i++)
        release(ranges, &g_array_index(ranges->held, ranged_byte_t, i));
    g_array_remove_range(ranges->held, 0, count);
}

void
sigrok_ranges_flush(sigrok_ranges_t *ranges)
{
    if (ranges->held->len > 0)
        release_earliest(ranges, ranges->held->len);
}

void
sigrok_ranges_add(sigrok_ranges_t *ranges, const source_t *source, uint64_t start, uint64_t end, uint8_t byte)
{
    ranged_byte_t ranged = { start, end - start, decoder_of(ranges, source), byte };

    /* One decoder never goes back, so this is another run's output in the same file. */
    if (end + ranged.width < ranged.decoder->printed_end) {
        sigrok_ranges_flush(ranges);
        for (size_t i = 0; i < ranges->decoder_count; i++)
            ranges->decoders[i].printed_end = 0;
    }
    ranged.decoder->printed_end = end;
    g_array_append_val(ranges->held, ranged);
    if (ranges->held->len == WINDOW)
        release_earliest(ranges, WINDOW / 2);
}
