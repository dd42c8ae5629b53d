/* Takes the packets of one or two inputs in the order of time, and makes up times where they have none.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/merger.h"

enum {
    MADE_UP_STEP_NS = 1000000,
    SQUEEZED_STEP_NS = 1000, /* among true times, which made-up ones should not overtake */
};

/* Two logs of one link start within hours of each other, even if midnight lies between. */
static void
align_days(merger_t *merger)
{
    const log_packet_t *first = input_peek(merger->tracks[0].input), *second = input_peek(merger->tracks[1].input);

    if (!first || !second || first->time.timing == TIMING_NONE || second->time.timing == TIMING_NONE)
        return;

    int64_t apart_ns = first->time.ns - second->time.ns;
    int64_t days_ns = (apart_ns + (apart_ns < 0 ? -NS_PER_DAY : NS_PER_DAY) / 2) / NS_PER_DAY * NS_PER_DAY;
    merger->aligned = true;
    if (second->time.undated && !merger->tracks[1].started)
        merger->tracks[1].shift_ns = days_ns;
    else if (first->time.undated && !merger->tracks[0].started)
        merger->tracks[0].shift_ns = -days_ns;
}

static merged_packet_t
merged_packet_of(merger_input_t *track, const log_packet_t *entry)
{
    merged_packet_t merged = { track, entry, entry->time.ns + track->shift_ns, entry->time.jumps > track->jumps };

    if (entry->time.timing != TIMING_NONE)
        merged.after_gap |= track->started && !track->has_times;
    else if (track->started)
        merged.time_ns = track->last_ns + (track->has_times ? SQUEEZED_STEP_NS : MADE_UP_STEP_NS);
    return merged;
}

bool
merger_peek(merger_t *merger, merged_packet_t *merged)
{
    merged->entry = NULL;
    if (merger->count > 1 && !merger->aligned)
        align_days(merger);
    for (merger_input_t *track = merger->tracks; track < merger->tracks + merger->count; track++) {
        const log_packet_t *entry = input_peek(track->input);

        if (!entry && input_is_starved(track->input) && !input_is_silent(track->input))
            return false;

        merged_packet_t offered = entry ? merged_packet_of(track, entry) : *merged;
        if (!merged->entry || offered.time_ns < merged->time_ns)
            *merged = offered;
    }
    return merged->entry != NULL;
}

void
merger_drop(const merged_packet_t *merged)
{
    merger_input_t *track = merged->track;

    track->started = true;
    track->has_times |= merged->entry->time.timing != TIMING_NONE;
    track->jumps = MAX(track->jumps, merged->entry->time.jumps);
    track->last_ns = MAX(track->last_ns, merged->time_ns);
    track->input->next = NULL;
}
