/* Joins one source's pieces into frames, and tells a wrapped line from one that was cut short.
 *
 * A line that starts with a header while a frame is unfinished is in doubt: the frame was cut, or its payload
 * holds a header. The line is kept from the packetizer until the unfinished frame's checksum settles that.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/collect/reassembler.h"

#include "import/collect/frames.h"
#include "wire/marks.h"

#define STALL_NS (5 * NS_PER_SECOND) /* well above the delays of a log that comes over Wi-Fi */

/* One piece. Positions count the bytes of the whole reassembler. */
typedef struct {
    uint64_t end;
    uint64_t place;
    log_time_t time;
    bool is_complete;
} piece_end_t;

struct reassembler {
    const source_t *source;
    queue_t *queue;
    packetizer_t *packetizer;

    GByteArray *bytes;
    GByteArray *sums;           /* running sums of `bytes`, one entry longer */
    uint64_t base, queued, fed; /* the positions of `bytes`, and of what the queue and the packetizer have */
    GArray *pieces;             /* of piece_end_t */
    unsigned first_held, first_unfed;
};

typedef enum {
    DOUBT_REMAINS,
    DOUBT_WRAPPED,
    DOUBT_CUT,
    DOUBT_INTRUDER,
} doubt_t;

static const piece_end_t *
piece_at(const reassembler_t *reassembler, unsigned index)
{
    return &g_array_index(reassembler->pieces, piece_end_t, index);
}

static const uint8_t *
bytes_at(const reassembler_t *reassembler, uint64_t position)
{
    return reassembler->bytes->data + (position - reassembler->base);
}

static size_t
length_from(const reassembler_t *reassembler, uint64_t position)
{
    return reassembler->bytes->len - (size_t)(position - reassembler->base);
}

static probed_t
probe_at(const reassembler_t *reassembler, uint64_t position, size_t *frame_length)
{
    return frames_probe_summed(bytes_at(reassembler, position),
                               reassembler->sums->data + (position - reassembler->base),
                               length_from(reassembler, position), frame_length);
}

/* Call it when the bytes have changed from `position` on. */
static void
update_sums(reassembler_t *reassembler, uint64_t position)
{
    const GByteArray *bytes = reassembler->bytes;
    uint8_t *sums = g_byte_array_set_size(reassembler->sums, bytes->len + 1)->data;

    for (size_t i = (size_t)(position - reassembler->base); i < bytes->len; i++)
        sums[i + 1] = (uint8_t)(sums[i] + bytes->data[i]);
}

static void
take_packet(void *data, const packet_t *packet, content_t content)
{
    reassembler_t *reassembler = data;
    uint64_t first_place = reassembler_first_held(reassembler);

    reassembler->queued += packet->length;
    while (piece_at(reassembler, reassembler->first_held)->end < reassembler->queued)
        reassembler->first_held++;

    const piece_end_t *last = piece_at(reassembler, reassembler->first_held);
    log_packet_t entry = { .source = reassembler->source,
                           .time = last->time,
                           .direction = reassembler->source->direction,
                           .content = packet->marks & MARK_BYTES_LOST ? CONTENT_DAMAGED : content,
                           .bytes = packet->bytes,
                           .length = packet->length,
                           .marks = packet->marks };
    queue_push(reassembler->queue, &entry, (places_t){ MIN(first_place, last->place), last->place });
}

reassembler_t *
reassembler_new(const source_t *source, queue_t *queue)
{
    reassembler_t *reassembler = g_new(reassembler_t, 1);

    *reassembler = (reassembler_t){ .source = source,
                                    .queue = queue,
                                    .packetizer = packetizer_new(0, source->direction, take_packet, reassembler),
                                    .bytes = g_byte_array_sized_new(256),
                                    .sums = g_byte_array_append(g_byte_array_new(), (const uint8_t *)"", 1),
                                    .pieces = g_array_new(FALSE, FALSE, sizeof(piece_end_t)) };
    return reassembler;
}

void
reassembler_free(reassembler_t *reassembler)
{
    packetizer_free(reassembler->packetizer);
    g_byte_array_unref(reassembler->bytes);
    g_byte_array_unref(reassembler->sums);
    g_array_unref(reassembler->pieces);
    g_free(reassembler);
}

const source_t *
reassembler_source(const reassembler_t *reassembler)
{
    return reassembler->source;
}

/* The position of the first header that is held, or else the reassembler's end. */
static uint64_t
open_position(const reassembler_t *reassembler)
{
    return reassembler->queued + frames_find(bytes_at(reassembler, reassembler->queued),
                                             length_from(reassembler, reassembler->queued), PROBED_HALF_HEADER);
}

static bool
ends_a_piece(const reassembler_t *reassembler, uint64_t position)
{
    unsigned index = reassembler->first_unfed;

    while (piece_at(reassembler, index)->end < position)
        index++;
    return piece_at(reassembler, index)->end == position;
}

/* Where the valid frames end that follow each other from `position`. */
static uint64_t
end_of_chain(const reassembler_t *reassembler, uint64_t position)
{
    size_t length;

    while (probe_at(reassembler, position, &length) == PROBED_VALID)
        position += length;
    return position;
}

/* One checksum in 256 is right by chance, so the frame must also end where a frame can: with a line, or before a
 * header. After "55 aa 03 07 00 03 f8", the 03 of a next line "55 aa 03 07 …" is no such end. */
static bool
is_true_end(const reassembler_t *reassembler, uint64_t end)
{
    if (end <= end_of_chain(reassembler, reassembler->fed))
        return false;
    return probe_at(reassembler, end, NULL) != PROBED_NOISE || ends_a_piece(reassembler, end);
}

/* Whether the line that starts with a header goes on with the unfinished frame. Only a right checksum says so. */
static doubt_t
judge(const reassembler_t *reassembler)
{
    uint64_t start = open_position(reassembler);
    size_t length = 0;
    probed_t probed = probe_at(reassembler, start, &length);

    if (start >= reassembler->fed)
        return DOUBT_CUT;
    if (probed == PROBED_UNFINISHED)
        return DOUBT_REMAINS;
    return probed == PROBED_VALID && is_true_end(reassembler, start + length) ? DOUBT_WRAPPED : DOUBT_CUT;
}

/* Whether the next line starts with a header while a frame is unfinished. */
static bool
is_in_doubt(const reassembler_t *reassembler)
{
    return reassembler->source->line_form != LINES_STREAM && reassembler->queued < reassembler->fed &&
           frames_start_with_header(bytes_at(reassembler, reassembler->fed),
                                    length_from(reassembler, reassembler->fed));
}

/* A sniffer marks both wires alike, so a line of whole frames can fall between two parts of the other wire's. */
static doubt_t
judge_intruder(const reassembler_t *reassembler)
{
    uint64_t end = piece_at(reassembler, reassembler->first_unfed)->end;
    size_t held = (size_t)(reassembler->fed - reassembler->queued), length = (size_t)(end - reassembler->fed),
           later = length_from(reassembler, end);

    if (reassembler->source->trust != DIRECTION_IF_NO_SNIFFER ||
        frames_chain_length(bytes_at(reassembler, reassembler->fed), length) < length ||
        frames_find(bytes_at(reassembler, reassembler->queued), held, PROBED_HALF_HEADER) == held)
        return DOUBT_CUT;
    if (later == 0)
        return DOUBT_REMAINS;
    return probe_at(reassembler, end, NULL) == PROBED_NOISE ? DOUBT_INTRUDER : DOUBT_CUT;
}

/* Queues the next piece's frames, and closes the gap that they leave. */
static void
take_intruder(reassembler_t *reassembler)
{
    const piece_end_t intruder = *piece_at(reassembler, reassembler->first_unfed);
    log_packet_t entry = { reassembler->source, intruder.time, reassembler->source->direction,
                           .content = CONTENT_FRAME };
    unsigned length = (unsigned)(intruder.end - reassembler->fed);

    for (uint64_t at = reassembler->fed; at < intruder.end; at += entry.length) {
        entry.bytes = bytes_at(reassembler, at);
        frames_probe(entry.bytes, (size_t)(intruder.end - at), &entry.length);
        queue_push(reassembler->queue, &entry, (places_t){ intruder.place, intruder.place });
    }
    g_byte_array_remove_range(reassembler->bytes, (unsigned)(reassembler->fed - reassembler->base), length);
    update_sums(reassembler, reassembler->fed);
    g_array_remove_index(reassembler->pieces, reassembler->first_unfed);
    for (unsigned i = reassembler->first_unfed; i < reassembler->pieces->len; i++)
        g_array_index(reassembler->pieces, piece_end_t, i).end -= length;
}

/* What the next line is to the unfinished frame. A line that is overdue gets its answer now. */
static doubt_t
judge_next(const reassembler_t *reassembler, bool is_overdue)
{
    doubt_t doubt = is_in_doubt(reassembler) ? judge(reassembler) : DOUBT_WRAPPED;

    if (doubt == DOUBT_CUT || (doubt == DOUBT_REMAINS && is_overdue))
        doubt = judge_intruder(reassembler);
    return doubt == DOUBT_REMAINS && is_overdue ? DOUBT_CUT : doubt;
}

/* Ends the unfinished frame, and says why it lacks bytes. */
static void
cut_short(reassembler_t *reassembler)
{
    if (reassembler->queued == reassembler->fed)
        packetizer_break(reassembler->packetizer, 0);
    else if (piece_at(reassembler, reassembler->first_unfed - 1)->is_complete)
        packetizer_break(reassembler->packetizer, MARK_BYTES_LOST);
    else
        packetizer_break(reassembler->packetizer, reassembler->source->line_form == LINES_STREAM ? 0 : MARK_CUT);
}

/* Gives the packetizer each piece that is no longer in doubt. */
void
reassembler_hurry(reassembler_t *reassembler, uint64_t overdue)
{
    while (reassembler->first_unfed < reassembler->pieces->len) {
        const piece_end_t *next = piece_at(reassembler, reassembler->first_unfed);
        doubt_t doubt = judge_next(reassembler, next->place <= overdue);
        uint64_t start = reassembler->fed;

        if (doubt == DOUBT_REMAINS)
            return;
        if (doubt == DOUBT_INTRUDER) {
            take_intruder(reassembler);
            continue;
        }
        if (doubt == DOUBT_CUT)
            cut_short(reassembler);
        reassembler->fed = next->end;
        reassembler->first_unfed++;
        packetizer_feed(reassembler->packetizer, bytes_at(reassembler, start), (size_t)(next->end - start), 0);
    }
}

/* Frees the bytes that have reached the queue, seldom enough for the move to stay linear. */
static void
drop_queued(reassembler_t *reassembler)
{
    if (reassembler->queued - reassembler->base < MAX(reassembler->bytes->len / 2, 1024))
        return;
    g_byte_array_remove_range(reassembler->bytes, 0, (unsigned)(reassembler->queued - reassembler->base));
    g_byte_array_remove_range(reassembler->sums, 0, (unsigned)(reassembler->queued - reassembler->base));
    g_array_remove_range(reassembler->pieces, 0, reassembler->first_held);
    reassembler->base = reassembler->queued;
    reassembler->first_unfed -= reassembler->first_held;
    reassembler->first_held = 0;
}

/* As in a live capture, a frame that was abandoned before a silence must not hide those inside it. */
static bool
follows_silence(const reassembler_t *reassembler, const piece_t *piece)
{
    if (reassembler->queued == reassembler->fed || reassembler->source->line_form != LINES_STREAM)
        return false;

    const log_time_t *before = &piece_at(reassembler, reassembler->pieces->len - 1)->time;
    return before->timing == TIMING_FINE && piece->time.ns - before->ns >= PACKETIZER_IDLE_MS * (NS_PER_SECOND / 1000);
}

/* A UART's buffer can hold back the end of each reply until the next one pushes it out:
 *
 *     [08:36:40.110] <<< 01:01:04:55:AA:03:00:00
 *     [08:36:55.110] <<< 01:01:04:55:AA:03:00:00
 *
 * No firmware waits that long for the rest of a frame, so joining the two would show replies that it never got. */
static bool
follows_stall(const reassembler_t *reassembler, const piece_t *piece)
{
    if (reassembler->queued == reassembler->fed)
        return false;

    const piece_end_t *before = piece_at(reassembler, reassembler->pieces->len - 1);
    bool is_timed = before->time.timing != TIMING_NONE && before->time.jumps == piece->time.jumps;
    bool starts_frame = frames_start_with_header(piece->bytes, piece->length);
    return before->is_complete && is_timed && !starts_frame && piece->time.ns - before->time.ns >= STALL_NS;
}

static void
abandon(reassembler_t *reassembler)
{
    reassembler_hurry(reassembler, UINT64_MAX);
    packetizer_break(reassembler->packetizer, 0);
}

void
reassembler_add(reassembler_t *reassembler, const piece_t *piece, uint64_t place)
{
    if (reassembler->source->line_form == LINES_FRAMES && !piece->wrapped)
        reassembler_close(reassembler);
    else if (follows_silence(reassembler, piece))
        reassembler_pause(reassembler);
    else if (follows_stall(reassembler, piece))
        abandon(reassembler);
    drop_queued(reassembler);
    g_byte_array_append(reassembler->bytes, piece->bytes, (unsigned)piece->length);

    piece_end_t piece_end = { reassembler->base + reassembler->bytes->len, place, piece->time, piece->is_complete };
    update_sums(reassembler, piece_end.end - piece->length);
    g_array_append_val(reassembler->pieces, piece_end);
    reassembler_hurry(reassembler, 0);
}

bool
reassembler_is_open(const reassembler_t *reassembler)
{
    return length_from(reassembler, open_position(reassembler)) > 0;
}

bool
reassembler_lacks_only_checksum(const reassembler_t *reassembler)
{
    uint64_t start = open_position(reassembler);

    return frames_lack_only_checksum(bytes_at(reassembler, start), length_from(reassembler, start));
}

bool
reassembler_would_finish(reassembler_t *reassembler, const uint8_t *bytes, size_t length)
{
    unsigned held = reassembler->bytes->len;
    uint64_t start = open_position(reassembler);
    size_t begun = length_from(reassembler, start), frame_length = 0;

    if (begun == 0)
        return false;
    g_byte_array_append(reassembler->bytes, bytes, (unsigned)length);

    probed_t probed = frames_probe(bytes_at(reassembler, start), begun + length, &frame_length);
    g_byte_array_set_size(reassembler->bytes, held);
    return probed == PROBED_VALID && frame_length == begun + length;
}

uint64_t
reassembler_first_held(const reassembler_t *reassembler)
{
    if (length_from(reassembler, reassembler->queued) == 0)
        return UINT64_MAX;

    const piece_end_t *first = piece_at(reassembler, reassembler->first_held);
    return (first->end == reassembler->queued ? first + 1 : first)->place;
}

/* A silence releases noise and whole frames, but a lone start of a frame waits for its rest. */
void
reassembler_pause(reassembler_t *reassembler)
{
    size_t held = length_from(reassembler, reassembler->queued);

    if (!reassembler_is_open(reassembler) ||
        frames_find(bytes_at(reassembler, reassembler->queued), held, PROBED_VALID) < held ||
        frames_probe(bytes_at(reassembler, reassembler->queued), held, NULL) == PROBED_DAMAGED)
        packetizer_idle(reassembler->packetizer);
}

void
reassembler_close(reassembler_t *reassembler)
{
    reassembler_hurry(reassembler, UINT64_MAX);
    cut_short(reassembler);
}
