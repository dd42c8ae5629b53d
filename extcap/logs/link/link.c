/* Turns the pieces of one log, from any number of sources, into packets in the log's order.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "logs/link/link.h"

#include <string.h>

#include "logs/link/lane.h"

enum {
    MAX_NAMED = 16, /* further names share one wire, so that memory stays bounded */
    MAX_NAME_LENGTH = 80,
};

typedef struct {
    source_t source;
    const source_t *model;
    char name[MAX_NAME_LENGTH + 1];
} named_t;

struct link {
    queue_t *queue;
    GPtrArray *lanes;
    lane_t *latest;
    named_t named[MAX_NAMED];
    unsigned named_count;
    uint64_t place, place_at_tick, overdue;
};

link_t *
link_new(void)
{
    link_t *link = g_new0(link_t, 1);

    link->queue = queue_new();
    link->lanes = g_ptr_array_new_with_free_func((GDestroyNotify)lane_free);
    return link;
}

void
link_free(link_t *link)
{
    g_ptr_array_unref(link->lanes);
    queue_free(link->queue);
    g_free(link);
}

const source_t *
link_named_source(link_t *link, const source_t *model, const char *name, size_t length)
{
    named_t *named = link->named;

    length = MIN(length, MAX_NAME_LENGTH);
    for (; named < link->named + link->named_count; named++) {
        if (named->model == model && !named->name[length] && memcmp(named->name, name, length) == 0)
            return &named->source;
    }
    if (length == 0 || link->named_count == MAX_NAMED)
        return model;
    link->named_count++;
    *named = (named_t){ .source = *model, .model = model };
    named->source.wire = memcpy(named->name, name, length);
    return &named->source;
}

static lane_t *
lane_for(link_t *link, const source_t *source)
{
    for (unsigned i = 0; i < link->lanes->len; i++) {
        if (lane_source(link->lanes->pdata[i]) == source)
            return link->lanes->pdata[i];
    }
    g_ptr_array_add(link->lanes, lane_new(source, link->queue));
    return link->lanes->pdata[link->lanes->len - 1];
}

/* A record that is one frame cannot go on after another record. */
static void
turn_to(link_t *link, lane_t *lane)
{
    if (link->latest && link->latest != lane && lane_source(link->latest)->layout == LAYOUT_FRAMES)
        lane_close(link->latest);
    link->latest = lane;
    link->place++;
}

void
link_add(link_t *link, const piece_t *piece)
{
    if (piece->length == 0)
        return;
    turn_to(link, lane_for(link, piece->source));
    lane_add(link->latest, piece, link->place);
}

void
link_add_entry(link_t *link, const entry_t *entry)
{
    turn_to(link, NULL);
    queue_push(link->queue, entry, link->place);
}

bool
link_is_open(link_t *link, const source_t *source)
{
    return lane_is_open(lane_for(link, source));
}

bool
link_would_finish(link_t *link, const source_t *source, const uint8_t *bytes, size_t length)
{
    return lane_would_finish(lane_for(link, source), bytes, length);
}

void
link_tick(link_t *link, bool paused)
{
    link->overdue = paused ? link->place : link->place_at_tick;
    link->place_at_tick = link->place;
    for (unsigned i = 0; i < link->lanes->len; i++) {
        lane_hurry(link->lanes->pdata[i], link->overdue);
        if (paused)
            lane_pause(link->lanes->pdata[i]);
    }
}

void
link_end(link_t *link)
{
    for (unsigned i = 0; i < link->lanes->len; i++)
        lane_close(link->lanes->pdata[i]);
    link->overdue = UINT64_MAX;
}

const entry_t *
link_next(link_t *link)
{
    uint64_t settled = UINT64_MAX;

    if (queue_is_empty(link->queue))
        return NULL;
    for (unsigned i = 0; i < link->lanes->len; i++) {
        uint64_t held = lane_first_held(link->lanes->pdata[i]);

        settled = MIN(settled, held);
    }
    return queue_pop(link->queue, settled, link->overdue);
}

const tally_t *
link_tally(const link_t *link)
{
    return queue_tally(link->queue);
}

bool
link_is_full(const link_t *link)
{
    return queue_is_full(link->queue);
}
