/* Joins one source's pieces into frames, and tells a wrapped line from one that was cut short.
 *
 * A line that starts with a header while a frame is unfinished is in doubt: the frame was cut, or its payload
 * holds a header. The line is kept from the cutter until the unfinished frame's checksum settles that.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "logs/link/lane.h"

#include "logs/link/frames.h"
#include "pcapng/cutter.h"
#include "wire/marks.h"

/* One piece. Positions count the bytes of the whole lane. */
typedef struct {
    uint64_t end;
    uint64_t place;
    moment_t moment;
} arrival_t;

struct lane {
    const source_t *source;
    queue_t *queue;
    cutter_t *cutter;
    cutter_counts_t counts; /* at the last packet */

    GByteArray *bytes;
    uint64_t base, queued, fed; /* the positions of `bytes`, and of what the queue and the cutter have */
    GArray *arrivals;           /* of arrival_t */
    unsigned first_held, first_unfed;
};

typedef enum {
    DOUBT_REMAINS,
    DOUBT_WRAPPED,
    DOUBT_CUT,
    DOUBT_INTRUDER,
} doubt_t;

static const arrival_t *
arrival_at(const lane_t *lane, unsigned index)
{
    return &g_array_index(lane->arrivals, arrival_t, index);
}

static const uint8_t *
bytes_at(const lane_t *lane, uint64_t position)
{
    return lane->bytes->data + (position - lane->base);
}

static size_t
length_from(const lane_t *lane, uint64_t position)
{
    return lane->bytes->len - (size_t)(position - lane->base);
}

/* The cutter counts each packet just before it hands it over. */
static content_t
content_of_latest(lane_t *lane)
{
    cutter_counts_t before = lane->counts;

    lane->counts = *cutter_counts(lane->cutter);
    if (lane->counts.frames > before.frames)
        return CONTENT_FRAME;
    return lane->counts.damaged > before.damaged ? CONTENT_DAMAGED : CONTENT_NOISE;
}

static void
take_packet(void *data, const packet_t *packet, bool is_frame G_GNUC_UNUSED)
{
    lane_t *lane = data;

    lane->queued += packet->length;
    while (arrival_at(lane, lane->first_held)->end < lane->queued)
        lane->first_held++;

    const arrival_t *last = arrival_at(lane, lane->first_held);
    entry_t entry = { .source = lane->source,
                      .moment = last->moment,
                      .direction = lane->source->direction,
                      .content = content_of_latest(lane),
                      .bytes = packet->bytes,
                      .length = packet->length,
                      .marks = packet->marks };
    queue_push(lane->queue, &entry, last->place);
}

lane_t *
lane_new(const source_t *source, queue_t *queue)
{
    lane_t *lane = g_new(lane_t, 1);

    *lane = (lane_t){ .source = source,
                      .queue = queue,
                      .cutter = cutter_new(0, source->direction, take_packet, lane),
                      .bytes = g_byte_array_sized_new(256),
                      .arrivals = g_array_new(FALSE, FALSE, sizeof(arrival_t)) };
    return lane;
}

void
lane_free(lane_t *lane)
{
    cutter_free(lane->cutter);
    g_byte_array_unref(lane->bytes);
    g_array_unref(lane->arrivals);
    g_free(lane);
}

const source_t *
lane_source(const lane_t *lane)
{
    return lane->source;
}

/* The position of the first header that is held, or else the lane's end. */
static uint64_t
open_position(const lane_t *lane)
{
    return lane->queued +
           frames_find(bytes_at(lane, lane->queued), length_from(lane, lane->queued), OUTLOOK_HALF_HEADER);
}

static bool
ends_a_piece(const lane_t *lane, uint64_t position)
{
    unsigned index = lane->first_unfed;

    while (arrival_at(lane, index)->end < position)
        index++;
    return arrival_at(lane, index)->end == position;
}

/* One checksum in 256 is right by chance, so the frame must also end where a frame can. */
static bool
is_true_end(const lane_t *lane, uint64_t end)
{
    if (end <= lane->fed + frames_chain_length(bytes_at(lane, lane->fed), length_from(lane, lane->fed)))
        return false;
    return ends_a_piece(lane, end) ||
           frames_outlook(bytes_at(lane, end), length_from(lane, end), NULL) != OUTLOOK_NOISE;
}

static doubt_t
judge(const lane_t *lane)
{
    uint64_t start = open_position(lane);
    size_t length = 0;
    outlook_t outlook = frames_outlook(bytes_at(lane, start), length_from(lane, start), &length);

    if (start >= lane->fed)
        return DOUBT_CUT;
    if (outlook == OUTLOOK_UNFINISHED)
        return DOUBT_REMAINS;
    return outlook == OUTLOOK_VALID && is_true_end(lane, start + length) ? DOUBT_WRAPPED : DOUBT_CUT;
}

static bool
is_in_doubt(const lane_t *lane)
{
    return lane->source->layout != LAYOUT_STREAM && lane->queued < lane->fed &&
           frames_start_with_header(bytes_at(lane, lane->fed), length_from(lane, lane->fed));
}

/* A sniffer marks both wires alike, so a line of whole frames can fall between two parts of the other wire's. */
static doubt_t
judge_intruder(const lane_t *lane)
{
    uint64_t end = arrival_at(lane, lane->first_unfed)->end;
    size_t held = (size_t)(lane->fed - lane->queued), length = (size_t)(end - lane->fed),
           later = length_from(lane, end);

    if (!lane->source->presumed || frames_chain_length(bytes_at(lane, lane->fed), length) < length ||
        frames_find(bytes_at(lane, lane->queued), held, OUTLOOK_HALF_HEADER) == held)
        return DOUBT_CUT;
    if (later == 0)
        return DOUBT_REMAINS;
    return frames_outlook(bytes_at(lane, end), later, NULL) == OUTLOOK_NOISE ? DOUBT_INTRUDER : DOUBT_CUT;
}

/* Queues the next piece's frames, and closes the gap that they leave. */
static void
take_intruder(lane_t *lane)
{
    const arrival_t intruder = *arrival_at(lane, lane->first_unfed);
    entry_t entry = { lane->source, intruder.moment, lane->source->direction, .content = CONTENT_FRAME };
    unsigned length = (unsigned)(intruder.end - lane->fed);

    for (uint64_t at = lane->fed; at < intruder.end; at += entry.length) {
        entry.bytes = bytes_at(lane, at);
        frames_outlook(entry.bytes, (size_t)(intruder.end - at), &entry.length);
        queue_push(lane->queue, &entry, intruder.place);
    }
    g_byte_array_remove_range(lane->bytes, (unsigned)(lane->fed - lane->base), length);
    g_array_remove_index(lane->arrivals, lane->first_unfed);
    for (unsigned i = lane->first_unfed; i < lane->arrivals->len; i++)
        g_array_index(lane->arrivals, arrival_t, i).end -= length;
}

static doubt_t
judge_next(const lane_t *lane, bool is_overdue)
{
    doubt_t doubt = is_in_doubt(lane) ? judge(lane) : DOUBT_WRAPPED;

    if (doubt == DOUBT_CUT || (doubt == DOUBT_REMAINS && is_overdue))
        doubt = judge_intruder(lane);
    return doubt == DOUBT_REMAINS && is_overdue ? DOUBT_CUT : doubt;
}

static void
feed_cutter(lane_t *lane, uint64_t overdue)
{
    while (lane->first_unfed < lane->arrivals->len) {
        const arrival_t *next = arrival_at(lane, lane->first_unfed);
        doubt_t doubt = judge_next(lane, next->place <= overdue);
        uint64_t start = lane->fed;

        if (doubt == DOUBT_REMAINS)
            return;
        if (doubt == DOUBT_INTRUDER) {
            take_intruder(lane);
            continue;
        }
        if (doubt == DOUBT_CUT)
            cutter_break(lane->cutter, MARK_CUT);
        lane->fed = next->end;
        lane->first_unfed++;
        cutter_feed(lane->cutter, bytes_at(lane, start), (size_t)(next->end - start), 0);
    }
}

static void
drop_queued(lane_t *lane)
{
    if (lane->queued - lane->base < MAX(lane->bytes->len / 2, 1024))
        return;
    g_byte_array_remove_range(lane->bytes, 0, (unsigned)(lane->queued - lane->base));
    g_array_remove_range(lane->arrivals, 0, lane->first_held);
    lane->base = lane->queued;
    lane->first_unfed -= lane->first_held;
    lane->first_held = 0;
}

/* As in a live capture, a frame that was abandoned before a silence must not hide those inside it. */
static bool
follows_silence(const lane_t *lane, const piece_t *piece)
{
    if (lane->queued == lane->fed || lane->source->layout != LAYOUT_STREAM)
        return false;

    const moment_t *before = &arrival_at(lane, lane->arrivals->len - 1)->moment;
    return before->timing == TIMING_FINE && piece->moment.ns - before->ns >= CUTTER_IDLE_MS * (NS_PER_SECOND / 1000);
}

void
lane_add(lane_t *lane, const piece_t *piece, uint64_t place)
{
    if (lane->source->layout == LAYOUT_FRAMES && !piece->wrapped)
        lane_close(lane);
    else if (follows_silence(lane, piece))
        lane_pause(lane);
    drop_queued(lane);
    g_byte_array_append(lane->bytes, piece->bytes, (unsigned)piece->length);

    arrival_t arrival = { lane->base + lane->bytes->len, place, piece->moment };
    g_array_append_val(lane->arrivals, arrival);
    feed_cutter(lane, 0);
}

bool
lane_is_open(const lane_t *lane)
{
    return length_from(lane, open_position(lane)) > 0;
}

bool
lane_would_finish(lane_t *lane, const uint8_t *bytes, size_t length)
{
    unsigned held = lane->bytes->len;
    uint64_t start = open_position(lane);
    size_t begun = length_from(lane, start), frame_length = 0;

    if (begun == 0)
        return false;
    g_byte_array_append(lane->bytes, bytes, (unsigned)length);

    outlook_t outlook = frames_outlook(bytes_at(lane, start), begun + length, &frame_length);
    g_byte_array_set_size(lane->bytes, held);
    return outlook == OUTLOOK_VALID && frame_length == begun + length;
}

uint64_t
lane_first_held(const lane_t *lane)
{
    if (length_from(lane, lane->queued) == 0)
        return UINT64_MAX;

    const arrival_t *first = arrival_at(lane, lane->first_held);
    return (first->end == lane->queued ? first + 1 : first)->place;
}

void
lane_hurry(lane_t *lane, uint64_t overdue)
{
    feed_cutter(lane, overdue);
}

void
lane_pause(lane_t *lane)
{
    size_t held = length_from(lane, lane->queued);

    if (!lane_is_open(lane) || frames_find(bytes_at(lane, lane->queued), held, OUTLOOK_VALID) < held ||
        frames_outlook(bytes_at(lane, lane->queued), held, NULL) == OUTLOOK_DAMAGED)
        cutter_idle(lane->cutter);
}

void
lane_close(lane_t *lane)
{
    feed_cutter(lane, UINT64_MAX);
    cutter_break(lane->cutter, lane->source->layout == LAYOUT_STREAM ? 0 : MARK_CUT);
}
