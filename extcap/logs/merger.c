/* Takes the packets of one or two inputs in the order of time, and makes up times where they have none.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "logs/merger.h"

enum {
    MADE_UP_STEP_NS = 1000000,
    SQUEEZED_STEP_NS = 1000, /* among true times, which made-up ones should not overtake */
};

/* Two logs of one link start within hours of each other, even if midnight lies between. */
static void
align_days(merger_t *merger)
{
    const entry_t *first = input_peek(merger->tracks[0].input), *second = input_peek(merger->tracks[1].input);

    if (!first || !second || first->moment.timing == TIMING_NONE || second->moment.timing == TIMING_NONE)
        return;

    int64_t apart_ns = first->moment.ns - second->moment.ns;
    int64_t days_ns = (apart_ns + (apart_ns < 0 ? -NS_PER_DAY : NS_PER_DAY) / 2) / NS_PER_DAY * NS_PER_DAY;
    merger->aligned = true;
    if (second->moment.undated && !merger->tracks[1].started)
        merger->tracks[1].shift_ns = days_ns;
    else if (first->moment.undated && !merger->tracks[0].started)
        merger->tracks[0].shift_ns = -days_ns;
}

static turn_t
turn_of(track_t *track, const entry_t *entry)
{
    turn_t turn = { track, entry, entry->moment.ns + track->shift_ns, entry->moment.jumps > track->jumps };

    if (entry->moment.timing != TIMING_NONE)
        turn.after_gap |= track->started && !track->has_times;
    else if (track->started)
        turn.time_ns = track->last_ns + (track->has_times ? SQUEEZED_STEP_NS : MADE_UP_STEP_NS);
    return turn;
}

bool
merger_peek(merger_t *merger, turn_t *turn)
{
    turn->entry = NULL;
    if (merger->count > 1 && !merger->aligned)
        align_days(merger);
    for (track_t *track = merger->tracks; track < merger->tracks + merger->count; track++) {
        const entry_t *entry = input_peek(track->input);

        if (!entry && input_is_starved(track->input) && !input_is_silent(track->input))
            return false;

        turn_t offered = entry ? turn_of(track, entry) : *turn;
        if (!turn->entry || offered.time_ns < turn->time_ns)
            *turn = offered;
    }
    return turn->entry != NULL;
}

void
merger_drop(const turn_t *turn)
{
    track_t *track = turn->track;

    track->started = true;
    track->has_times |= turn->entry->moment.timing != TIMING_NONE;
    track->jumps = MAX(track->jumps, turn->entry->moment.jumps);
    track->last_ns = MAX(track->last_ns, turn->time_ns);
    input_drop(track->input);
}
