/* Tells the noise that any link has from noise that has taken the place of frames.
 *
 * Healthy links have plenty: a module prints its boot messages at another baud rate, and a battery device boots for
 * every report. So noise shortly before a product query does not count, which is why the records are read backwards.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/summary/noise.h"

enum {
    SHORTEST_BURST = 3, /* bytes; a power change makes one or two */
    LASTING_BURSTS = 3,
};

static const int64_t boot_ns = 10000 * NS_PER_MS;
static const int64_t burst_gap_ns = 20 * NS_PER_MS;
static const int64_t longest_burst_ns = 1000 * NS_PER_MS;
static const int64_t lasting_ns = 5000 * NS_PER_MS; /* longer than any module's boot messages */

typedef struct {
    wire_noise_t noise;
    const frame_record_t *later_noise, *burst_end, *last_burst, *start_up;
    unsigned trailing_bursts;
    bool has_later_frame;
} walk_t;

static bool
is_noise(const link_records_t *link, const frame_record_t *record)
{
    if (record_is_padding(record) || (record->extras && record->extras->reassembled_in))
        return false;
    return record->kind == RECORD_NOISE || record->kind == RECORD_ABANDONED || link_records_is_foreign(link, record);
}

static bool
is_another_burst(const walk_t *walk, const frame_record_t *record)
{
    if (record->length < SHORTEST_BURST)
        return false;
    if (!walk->burst_end || !record->is_timed)
        return true;
    return walk->later_noise->time_ns - record->time_ns >= burst_gap_ns ||
           walk->burst_end->time_ns - record->time_ns >= longest_burst_ns;
}

static void
count_lost_frame(walk_t *walk, const frame_record_t *record)
{
    walk->noise.lost_frames++;
    walk->noise.first_lost = record->number;
    if (walk->has_later_frame)
        return;
    if (walk->trailing_bursts++ == 0)
        walk->last_burst = record;
    if (walk->trailing_bursts >= LASTING_BURSTS && walk->last_burst->time_ns - record->time_ns >= lasting_ns)
        walk->noise.lasting_from = record->number;
}

static void
add_noise(walk_t *walk, const frame_record_t *record, bool link_has_started)
{
    bool is_boot = walk->start_up && (!record->is_timed || walk->start_up->time_ns - record->time_ns < boot_ns);
    bool replaces_frames = link_has_started && !is_boot && !record->is_text;

    walk->noise.first_frame = record->number;
    walk->noise.lost_bytes += replaces_frames ? record->length : 0;
    if (is_another_burst(walk, record)) {
        walk->burst_end = record;
        walk->noise.bursts++;
        walk->noise.broken_bursts += record->holds_magic;
        if (replaces_frames && record->is_timed)
            count_lost_frame(walk, record);
    }
    walk->later_noise = record;
}

wire_noise_t
noise_summarise(const link_records_t *link, unsigned wire)
{
    walk_t walk = { 0 };
    unsigned first_whole = 0;

    while (first_whole < link->count && !record_was_whole(link->records[first_whole]))
        first_whole++;
    for (unsigned i = link->count; i-- > 0;) {
        const frame_record_t *record = link->records[i];

        if (record_has_role(record, ROLE_PRODUCT, false))
            walk.start_up = record;
        if (record->wire != wire)
            continue;
        if (record_was_whole(record)) {
            walk.has_later_frame = true;
            walk.burst_end = NULL;
            walk.noise.frame_bytes += record->length;
        } else if (is_noise(link, record)) {
            add_noise(&walk, record, i > first_whole);
        }
    }
    /* Where noise was as common before, its last stretch is no change. */
    if (2 * walk.trailing_bursts <= walk.noise.lost_frames)
        walk.noise.lasting_from = 0;
    return walk.noise;
}
