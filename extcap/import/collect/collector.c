/* Turns the pieces of one log, from any number of sources, into packets in the log's order.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/collect/collector.h"

#include "import/collect/reassembler.h"

enum {
    MAX_NAMED = 16, /* further names share one wire, so that memory stays bounded */
    MAX_NAME_LENGTH = 80,
};

typedef struct {
    source_t source;
    char name[MAX_NAME_LENGTH + 1];
} named_t;

struct collector {
    queue_t *queue;
    notes_t *notes;
    GPtrArray *reassemblers;
    reassembler_t *latest;
    named_t named[MAX_NAMED];
    unsigned named_count;
    uint64_t place, place_at_tick, overdue;
};

collector_t *
collector_new(void)
{
    collector_t *collector = g_new0(collector_t, 1);

    collector->queue = queue_new();
    collector->notes = notes_new();
    collector->reassemblers = g_ptr_array_new_with_free_func((GDestroyNotify)reassembler_free);
    return collector;
}

void
collector_free(collector_t *collector)
{
    g_ptr_array_unref(collector->reassemblers);
    queue_free(collector->queue);
    notes_free(collector->notes);
    g_free(collector);
}

const source_t *
collector_named_source(collector_t *collector, const source_t *model, const char *name, size_t length)
{
    named_t *named = collector->named;

    length = MIN(length, MAX_NAME_LENGTH);
    for (; named < collector->named + collector->named_count; named++) {
        if (named->source.model == model && !named->name[length] && memcmp(named->name, name, length) == 0)
            return &named->source;
    }
    if (length == 0 || collector->named_count == MAX_NAMED)
        return model;
    collector->named_count++;
    *named = (named_t){ .source = *model };
    named->source.model = model;
    named->source.wire = memcpy(named->name, name, length);
    return &named->source;
}

static reassembler_t *
reassembler_for(collector_t *collector, const source_t *source)
{
    for (unsigned i = 0; i < collector->reassemblers->len; i++) {
        if (reassembler_source(collector->reassemblers->pdata[i]) == source)
            return collector->reassemblers->pdata[i];
    }
    g_ptr_array_add(collector->reassemblers, reassembler_new(source, collector->queue));
    return collector->reassemblers->pdata[collector->reassemblers->len - 1];
}

/* A record that is one frame cannot go on after another record. */
static void
turn_to(collector_t *collector, reassembler_t *reassembler)
{
    if (collector->latest && collector->latest != reassembler &&
        reassembler_source(collector->latest)->line_form == LINES_FRAMES)
        reassembler_close(collector->latest);
    collector->latest = reassembler;
    collector->place++;
}

void
collector_add(collector_t *collector, const piece_t *piece)
{
    if (piece->length == 0)
        return;
    turn_to(collector, reassembler_for(collector, piece->source));
    reassembler_add(collector->latest, piece, collector->place);
}

void
collector_add_entry(collector_t *collector, const log_packet_t *entry)
{
    turn_to(collector, NULL);
    queue_push(collector->queue, entry, (places_t){ collector->place, collector->place });
}

void
collector_supply_payload(collector_t *collector, const uint8_t *payload, size_t length)
{
    queue_supply_payload(collector->queue, payload, length);
}

void
collector_add_note(collector_t *collector, note_kind_t kind, const char *text, size_t length)
{
    notes_add(collector->notes, kind, collector->place + (kind == NOTE_ABOVE), text, length);
}

bool
collector_lacks_only_checksum(collector_t *collector, const source_t *source)
{
    return reassembler_lacks_only_checksum(reassembler_for(collector, source));
}

bool
collector_is_open(collector_t *collector, const source_t *source)
{
    return reassembler_is_open(reassembler_for(collector, source));
}

bool
collector_would_finish(collector_t *collector, const source_t *source, const uint8_t *bytes, size_t length)
{
    return reassembler_would_finish(reassembler_for(collector, source), bytes, length);
}

void
collector_tick(collector_t *collector, bool paused)
{
    collector->overdue = paused ? collector->place : collector->place_at_tick;
    collector->place_at_tick = collector->place;
    for (unsigned i = 0; i < collector->reassemblers->len; i++) {
        reassembler_hurry(collector->reassemblers->pdata[i], collector->overdue);
        if (paused)
            reassembler_pause(collector->reassemblers->pdata[i]);
    }
}

void
collector_end(collector_t *collector)
{
    for (unsigned i = 0; i < collector->reassemblers->len; i++)
        reassembler_close(collector->reassemblers->pdata[i]);
    collector->overdue = UINT64_MAX;
}

const log_packet_t *
collector_next(collector_t *collector)
{
    uint64_t settled = UINT64_MAX;

    for (unsigned i = 0; i < collector->reassemblers->len; i++) {
        uint64_t held = reassembler_first_held(collector->reassemblers->pdata[i]);

        settled = MIN(settled, held);
    }

    places_t places;
    log_packet_t *entry = queue_pop(collector->queue, settled, collector->overdue, &places);
    if (entry)
        notes_attach(collector->notes, entry, places);
    return entry;
}

const queue_t *
collector_queue(const collector_t *collector)
{
    return collector->queue;
}
