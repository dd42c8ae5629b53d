/* Puts a log's stamps on one line of time that crosses midnight and never runs backwards.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/text/timeline.h"

#define NS_PER_MINUTE (60 * NS_PER_SECOND)
#define NS_PER_HOUR (60 * NS_PER_MINUTE)
#define JITTER_NS (2 * NS_PER_SECOND)
#define LATEST_NS (100000 * NS_PER_DAY) /* in 2243, well before nanoseconds overflow */
#define BOOT_NS (5 * NS_PER_SECOND)     /* by when a device has logged its first line */

enum {
    LAST_DAY = 90000,
};

/* Stamps without a zone are local time, so that Wireshark shows what the log shows. */
static int64_t
from_local(timeline_t *timeline, int64_t ns)
{
    static GTimeZone *zone; /* kept, because GLib reads its file again for each new one */
    int64_t quarter = 1 + ns / (NS_PER_HOUR / 4);

    if (!zone)
        zone = g_time_zone_new_local();
    if (quarter != timeline->zone_quarter) {
        gint64 seconds = ns / NS_PER_SECOND;
        int interval = g_time_zone_adjust_time(zone, G_TIME_TYPE_DAYLIGHT, &seconds);

        timeline->zone_quarter = quarter;
        timeline->zone_ns = g_time_zone_get_offset(zone, interval) * NS_PER_SECOND;
    }
    return ns - timeline->zone_ns;
}

/* A device that restarts counts from 00:00:00 until it has the time again, and that is no midnight. */
static bool
is_restart(int64_t ns, int64_t silence_ns)
{
    return ns < NS_PER_MINUTE && silence_ns > (ns < BOOT_NS ? 5 * NS_PER_MINUTE : NS_PER_HOUR);
}

/* A long step back is midnight. A step forward of almost a day is a line from just before midnight, logged late. */
static int32_t
day_without_date(const timeline_t *timeline, int64_t ns)
{
    int64_t back = timeline->last_stamp.ns - ns;
    bool restarted = is_restart(ns, NS_PER_DAY - back);

    if (timeline->last_stamp.kind != STAMP_TIME_OF_DAY && timeline->last_stamp.kind != STAMP_LOCAL)
        return timeline->day ? timeline->day : MADE_UP_DAY;
    if (back < JITTER_NS - NS_PER_DAY)
        return timeline->day - 1;
    return timeline->day + (back > NS_PER_DAY / 2 && !restarted);
}

/* Where day and month can be swapped, the reading nearest to the last stamp is the right one. */
static int32_t
day_with_date(const timeline_t *timeline, const stamp_t *stamp)
{
    const stamp_t *last = &timeline->last_stamp;
    int32_t steps[] = { stamp->day - last->day, stamp->other_day - last->other_day, stamp->day - last->other_day,
                        stamp->other_day - last->day };
    int32_t nearest = steps[0];

    if (last->kind != STAMP_LOCAL)
        return stamp->day;
    for (size_t i = 1; i < G_N_ELEMENTS(steps); i++)
        nearest = ABS(steps[i]) < ABS(nearest) ? steps[i] : nearest;
    return timeline->day + nearest;
}

static int64_t
face_value(timeline_t *timeline, const stamp_t *stamp)
{
    if (stamp->kind == STAMP_ABSOLUTE)
        return stamp->ns;
    if (stamp->kind == STAMP_ELAPSED)
        return MADE_UP_START_NS + stamp->ns;

    int32_t day = stamp->kind == STAMP_LOCAL ? day_with_date(timeline, stamp) : day_without_date(timeline, stamp->ns);
    timeline->day = CLAMP(day, 0, LAST_DAY);
    return from_local(timeline, timeline->day * NS_PER_DAY + stamp->ns);
}

/* A long step is a silence on a clock that can be trusted, and otherwise the clock being set. */
static bool
is_leap(const timeline_t *timeline, const stamp_t *stamp, int64_t step_ns)
{
    bool trusted = stamp->kind == timeline->last_stamp.kind && stamp->kind != STAMP_TIME_OF_DAY;

    return step_ns > (trusted ? 365 * NS_PER_DAY : NS_PER_HOUR);
}

/* Each step back adds to the shift, so the plain sum could overflow. */
static int64_t
shifted(const timeline_t *timeline, int64_t ns)
{
    return MIN(ns, LATEST_NS - timeline->shift_ns) + timeline->shift_ns;
}

/* A clock that steps back, as after a restart, is shifted to go on from the last time, until it has caught up. */
static bool
has_jumped(timeline_t *timeline, const stamp_t *stamp, int64_t ns)
{
    int64_t step_ns = shifted(timeline, ns) - timeline->last.ns;

    if (timeline->shift_ns > 0 && ns >= timeline->last.ns)
        timeline->shift_ns = 0;
    else if (step_ns < -JITTER_NS)
        timeline->shift_ns -= step_ns;
    else
        return is_leap(timeline, stamp, step_ns);
    return true;
}

log_time_t
timeline_place(timeline_t *timeline, const stamp_t *stamp)
{
    if (stamp->kind == STAMP_NONE)
        return (log_time_t){ .ns = timeline->last.ns, .jumps = timeline->last.jumps };

    int64_t ns = face_value(timeline, stamp);
    log_time_t *last = &timeline->last;

    if (last->timing != TIMING_NONE && has_jumped(timeline, stamp, ns))
        last->jumps++;
    last->ns = MAX(shifted(timeline, ns), last->ns);
    last->timing = stamp->has_fraction ? TIMING_FINE : TIMING_SECONDS;
    last->undated = stamp->kind == STAMP_TIME_OF_DAY;
    timeline->last_stamp = *stamp;
    return *last;
}
