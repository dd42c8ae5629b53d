/* Writes the packets of one or two logs as a capture, and sums up what they were.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/transcript.h"

#include <inttypes.h>

#include "wire/marks.h"

/* The interface for one source's packets. Sources of the same wire share the id. */
typedef struct {
    const char *file;
    const source_t *source;
    direction_t direction;
    timing_t timing;
    unsigned observer;
    uint32_t interface_id;
    bool in_summary;
} route_t;

struct transcript {
    writer_t *writer;
    bool names_files;
    GArray *routes; /* of route_t */
    GPtrArray *forms;
    packet_counts_t counts;
    bool has_mcu_frame;
};

transcript_t *
transcript_new(writer_t *writer, bool names_files)
{
    transcript_t *transcript = g_new(transcript_t, 1);

    *transcript = (transcript_t){ .writer = writer,
                                  .names_files = names_files,
                                  .routes = g_array_new(FALSE, FALSE, sizeof(route_t)),
                                  .forms = g_ptr_array_new() };
    return transcript;
}

void
transcript_free(transcript_t *transcript)
{
    g_array_unref(transcript->routes);
    g_ptr_array_unref(transcript->forms);
    g_free(transcript);
}

static const char *
wire_name(const route_t *route)
{
    if (route->direction == DIRECTION_UNKNOWN)
        return route->source->wire;
    if (route->direction == DIRECTION_FROM_MCU)
        return "MCU";

    bool is_received = route->source && route->source->direction == DIRECTION_FROM_MCU;
    return is_received && !(route->observer & MARK_OBSERVER_IS_MCU) ? "Other module" : "Module";
}

static bool
has_same_marks(const route_t *first, const route_t *second)
{
    return first->file == second->file && first->direction == second->direction && first->timing == second->timing &&
           first->observer == second->observer;
}

/* Marks belong to an interface, so a wire gets a second one where its log's timing or observer changes. */
static uint32_t
interface_for(transcript_t *transcript, const route_t *route)
{
    static const unsigned marks[] = {
        [TIMING_NONE] = MARK_UNTIMED, [TIMING_SECONDS] = MARK_WHOLE_SECONDS, [TIMING_FINE] = 0
    };
    const char *wire = wire_name(route);

    for (unsigned i = 0; i < transcript->routes->len; i++) {
        const route_t *other = &g_array_index(transcript->routes, route_t, i);

        if (has_same_marks(other, route) && g_strcmp0(wire_name(other), wire) == 0)
            return other->interface_id;
    }

    g_autofree char *name = wire && transcript->names_files ? g_strconcat(route->file, ": ", wire, NULL)
                                                            : g_strdup(wire ? wire : route->file);
    return writer_add_interface(transcript->writer, name, marks[route->timing] | route->observer, NULL);
}

static route_t *
add_route(transcript_t *transcript, route_t route)
{
    route.interface_id = interface_for(transcript, &route);
    g_array_append_val(transcript->routes, route);
    return &g_array_index(transcript->routes, route_t, transcript->routes->len - 1);
}

/* A firmware that logs what it sends also logs what it receives. That wire is listed at once, so that its silence
 * shows. The reverse does not hold: OpenBeken logs only what it receives. */
static void
list_receiving_wire(transcript_t *transcript, route_t sending)
{
    sending.source = NULL;
    sending.direction = sending.direction == DIRECTION_FROM_MCU ? DIRECTION_FROM_MODULE : DIRECTION_FROM_MCU;
    add_route(transcript, sending);
}

static route_t *
route_for(transcript_t *transcript, const char *file, const log_packet_t *entry)
{
    route_t wanted = { file, entry->source, entry->direction, entry->time.timing, .observer = entry->observer };
    unsigned index = 0;

    for (; index < transcript->routes->len; index++) {
        route_t *route = &g_array_index(transcript->routes, route_t, index);

        if (route->source == wanted.source && has_same_marks(route, &wanted))
            return route;
    }
    add_route(transcript, wanted);
    if (entry->observer && entry->direction != DIRECTION_UNKNOWN && entry->source->direction == DIRECTION_FROM_MODULE)
        list_receiving_wire(transcript, wanted);
    return &g_array_index(transcript->routes, route_t, index);
}

void
transcript_add(transcript_t *transcript, const char *file, const log_packet_t *entry, int64_t time_ns, bool after_gap)
{
    /* That a log leaves out the MCU's frames is news only if it has the module's alone. */
    if (entry->marks & MARK_UNLOGGED && (transcript->has_mcu_frame || transcript->counts.frames == 0))
        return;
    transcript->has_mcu_frame |= entry->content == CONTENT_FRAME && entry->direction == DIRECTION_FROM_MCU;

    route_t *route = route_for(transcript, file, entry);
    packet_t packet = { .interface_id = route->interface_id,
                        .direction = entry->direction,
                        .time_ns = time_ns,
                        .bytes = entry->bytes,
                        .length = entry->length,
                        .marks = entry->marks | (after_gap ? MARK_GAP : 0),
                        .note = entry->note };

    writer_add_packet(transcript->writer, &packet);
    packet_counts_add(&transcript->counts, entry);
    if (entry->content == CONTENT_NOISE || route->in_summary)
        return;
    route->in_summary = true;
    if (!g_ptr_array_find_with_equal_func(transcript->forms, entry->source->form, g_str_equal, NULL))
        g_ptr_array_add(transcript->forms, (void *)entry->source->form);
}

void
transcript_ensure_interface(transcript_t *transcript, const char *name)
{
    if (transcript->routes->len == 0)
        writer_add_interface(transcript->writer, name, 0, NULL);
}

const packet_counts_t *
transcript_counts(const transcript_t *transcript)
{
    return &transcript->counts;
}

char *
transcript_summary(const transcript_t *transcript)
{
    const packet_counts_t *counts = &transcript->counts;
    GString *text = g_string_new(NULL);

    for (unsigned i = 0; i < transcript->forms->len; i++)
        g_string_append_printf(text, "%s%s", i > 0 ? " + " : "", (const char *)transcript->forms->pdata[i]);
    g_string_append_printf(text, ": %" PRIu64 " frame%s, %" PRIu64 " damaged, %" PRIu64 " noise byte%s", counts->frames,
                           counts->frames == 1 ? "" : "s", counts->damaged, counts->noise_bytes,
                           counts->noise_bytes == 1 ? "" : "s");
    return g_string_free(text, FALSE);
}
