/* Which datapoints changed after each of the user's markers.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/summary/markers.h"

#include "reports/summary/summary.h"

/* One datapoint across the spans into which the markers cut the capture. */
typedef struct {
    const datapoint_summary_t *datapoint;
    const marker_summary_t *marker; /* the last after which it changed */
    marker_change_t *change;        /* after that one */
    unsigned spans;                 /* after a marker, in which it changed */
    bool changed_unprompted;        /* before the first marker */
    bool changed_alone;             /* after some marker, as the only one */
} track_t;

static track_t *
track_of(wmem_map_t *tracks, const dp_value_t *value)
{
    return wmem_map_lookup(tracks, datapoint_summary_key(value));
}

/* A first value after a marker counts too: many MCUs report a datapoint only when it changes. */
static void
add_sample(wmem_allocator_t *pool, track_t *track, const marker_summary_t *marker, const dp_sample_t *sample)
{
    if (!marker) {
        track->changed_unprompted |= datapoint_sample_is_change(sample);
        return;
    }
    if (track->marker != marker) {
        track->marker = marker;
        track->spans++;
        track->change = wmem_new(pool, marker_change_t);
        *track->change =
            (marker_change_t){ track->datapoint, .before = sample->previous ? &sample->previous->value : NULL };
        wmem_list_append(marker->changes, track->change);
    }
    track->change->after = &sample->value;
    track->change->count++;
}

static void
add_record(wmem_allocator_t *pool, wmem_map_t *tracks, const marker_summary_t *marker, const frame_record_t *record)
{
    for (unsigned i = 0; i < record->sample_count; i++) {
        const dp_sample_t *sample = &record->samples[i];
        track_t *track = track_of(tracks, &sample->value);
        bool report_speaks_for_it = record_sets_datapoints(record) && track->datapoint->reports > 0;

        if (sample->changed && !report_speaks_for_it)
            add_sample(pool, track, marker, sample);
    }
}

/* A room's humidity changes after most markers, but so does a set point if each marker reads "pressed up". The set
 * point differs in that it keeps still until the first marker, changes once after each, and is the only one to. */
static bool
drifts(const track_t *track, unsigned marker_count)
{
    const datapoint_summary_t *datapoint = track->datapoint;
    uint8_t type = datapoint->last->type;
    unsigned spans = track->spans + track->changed_unprompted;
    bool is_measurement = datapoint->writes == 0 && (type == DP_INT || type == DP_DOUBLE || type == DP_RAW);
    bool changes_mostly = spans >= 2 && 2 * track->spans > marker_count;
    bool follows_markers = !track->changed_unprompted && track->changed_alone && datapoint->reported.count <= spans;

    return is_measurement && changes_mostly && !follows_markers;
}

static void
set_drifting_apart(const markers_summary_t *summary, wmem_map_t *tracks, wmem_list_t *datapoints)
{
    unsigned marker_count = wmem_list_count(summary->markers);

    FOR_EACH_ITEM (const marker_summary_t, marker, summary->markers) {
        FOR_EACH_ITEM (const marker_change_t, change, marker->changes)
            track_of(tracks, change->after)->changed_alone |= wmem_list_count(marker->changes) == 1;
    }
    FOR_EACH_ITEM (datapoint_summary_t, datapoint, datapoints) {
        if (drifts(track_of(tracks, datapoint->last), marker_count))
            wmem_list_append(summary->drifting, datapoint);
    }
}

static wmem_list_t *
without_drifting(wmem_allocator_t *pool, wmem_list_t *changes, wmem_map_t *tracks, unsigned marker_count)
{
    wmem_list_t *kept = wmem_list_new(pool);

    FOR_EACH_ITEM (marker_change_t, change, changes) {
        if (!drifts(track_of(tracks, change->after), marker_count))
            wmem_list_append(kept, change);
    }
    return kept;
}

markers_summary_t
markers_summarise(const link_records_t *link, wmem_list_t *datapoints)
{
    markers_summary_t summary = { wmem_list_new(link->pool), wmem_list_new(link->pool) };
    wmem_map_t *tracks = wmem_map_new(link->pool, g_direct_hash, g_direct_equal);
    marker_summary_t *latest = NULL;

    FOR_EACH_ITEM (const datapoint_summary_t, datapoint, datapoints)
        wmem_map_insert(tracks, datapoint_summary_key(datapoint->last),
                        wmem_memdup(link->pool, &(track_t){ .datapoint = datapoint }, sizeof(track_t)));
    for (unsigned i = 0; i < link->count; i++) {
        if (record_marker(link->records[i])) {
            latest = wmem_new(link->pool, marker_summary_t);
            *latest = (marker_summary_t){ link->records[i], wmem_list_new(link->pool) };
            wmem_list_append(summary.markers, latest);
        }
        add_record(link->pool, tracks, latest, link->records[i]);
    }
    set_drifting_apart(&summary, tracks, datapoints);
    FOR_EACH_ITEM (marker_summary_t, marker, summary.markers)
        marker->changes = without_drifting(link->pool, marker->changes, tracks, wmem_list_count(summary.markers));
    return summary;
}
