/* Records one or two ports until it is told to stop.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "serial/recorder.h"

#include "pcapng/packetizer.h"
#include "platform/platform.h"
#include "serial/baud_search.h"
#include "wire/marks.h"

enum {
    REOPEN_INTERVAL_MS = 250,
    READ_SIZE = 4096,
    MAX_LAST_READS = 256, /* more than the system buffers, yet an end on a line that never pauses */
};

typedef struct recorder recorder_t;

/* Deadlines are monotonic, in microseconds, and INT64_MAX for never. */
typedef struct {
    recorder_t *recorder;
    port_t *port;
    packetizer_t *packetizer;
    int64_t deadline; /* to write out the bytes held or, for a lost port, to try it again */
} tap_t;

struct recorder {
    const recording_t *recording;
    tap_t wires[RECORDER_MAX_WIRES];
    size_t wire_count;
    line_settings_t line;
    baud_search_t search;
    writer_t *writer;
};

static int64_t
packet_time(void)
{
    return g_get_real_time() * 1000;
}

static int64_t
deadline_in(int64_t milliseconds)
{
    return g_get_monotonic_time() + milliseconds * G_TIME_SPAN_MILLISECOND;
}

static void
narrate(const tap_t *wire, const char *news)
{
    if (wire->recorder->recording->narrate)
        g_printerr("%s: %s\n", wire->port->path, news);
}

/* Not through packetizer_event(), whose break would cut the frame that follows the first one. */
static void
settle_on_rate(tap_t *wire, const packet_t *first_frame)
{
    g_autofree char *note = g_strdup_printf("%d baud", wire->recorder->line.baud);
    packet_t event = *first_frame;

    event.length = 0;
    event.marks = MARK_BAUD;
    event.note = note;
    writer_add_packet(wire->recorder->writer, &event);
    wire->recorder->search.active = false;
    narrate(wire, note);
}

static void
write_packet(void *data, const packet_t *packet, content_t content)
{
    tap_t *wire = data;

    if (wire->recorder->search.active && content == CONTENT_FRAME)
        settle_on_rate(wire, packet);
    writer_add_packet(wire->recorder->writer, packet);
}

/* Returns whether there were bytes. */
static bool
read_wire(tap_t *wire)
{
    uint8_t bytes[READ_SIZE];
    int length = port_read(wire->port, bytes, sizeof bytes);

    if (length == PORT_LOST) {
        packetizer_event(wire->packetizer, MARK_PORT_LOST, wire->port->path, packet_time());
        wire->deadline = deadline_in(REOPEN_INTERVAL_MS);
        narrate(wire, "lost; waiting for it to return");
    } else if (length > 0) {
        packetizer_feed(wire->packetizer, bytes, (size_t)length, packet_time());
        wire->deadline = packetizer_has_unwritten(wire->packetizer) ? deadline_in(PACKETIZER_IDLE_MS) : INT64_MAX;
        if (wire->recorder->search.active)
            baud_search_hear_noise(&wire->recorder->search, g_get_monotonic_time());
    }
    return length > 0;
}

static void
reopen_wire(tap_t *wire)
{
    if (!port_reopen(wire->port, &wire->recorder->line)) {
        wire->deadline = deadline_in(REOPEN_INTERVAL_MS);
        return;
    }
    port_discard_input(wire->port);
    packetizer_event(wire->packetizer, MARK_PORT_BACK, wire->port->path, packet_time());
    narrate(wire, "back");
}

static void
meet_deadline(tap_t *wire)
{
    wire->deadline = INT64_MAX;
    if (wire->port->opened)
        packetizer_idle(wire->packetizer);
    else
        reopen_wire(wire);
}

/* Writes out all that has arrived. No frame continues past this point. */
static void
finish_wires(recorder_t *recorder)
{
    for (tap_t *wire = recorder->wires; wire < recorder->wires + recorder->wire_count; wire++) {
        for (int i = 0; i < MAX_LAST_READS && wire->port->opened && read_wire(wire); i++)
            continue;
        packetizer_break(wire->packetizer, 0);
    }
}

static bool
configure_ports(recorder_t *recorder)
{
    for (tap_t *wire = recorder->wires; wire < recorder->wires + recorder->wire_count; wire++) {
        if (wire->port->opened && !port_configure(wire->port, &recorder->line))
            return false;
    }
    return true;
}

/* Both wires of a link run at one rate. The break may yet release a frame, which ends the search. */
static void
try_next_rate(recorder_t *recorder)
{
    finish_wires(recorder);
    for (int i = 0; i < BAUD_SEARCH_ROUND && recorder->search.active; i++) {
        baud_search_advance(&recorder->search);
        recorder->line.baud = baud_search_rate(&recorder->search);
        if (configure_ports(recorder))
            break;
    }
}

static unsigned
wait_for_bytes(recorder_t *recorder, int64_t now)
{
    handle_t *handles[RECORDER_MAX_WIRES];
    int64_t deadline = baud_search_deadline(&recorder->search);

    for (size_t i = 0; i < recorder->wire_count; i++) {
        handles[i] = recorder->wires[i].port->handle;
        deadline = MIN(deadline, recorder->wires[i].deadline);
    }
    if (deadline == INT64_MAX)
        return platform_wait(handles, recorder->wire_count, PLATFORM_FOREVER);

    int64_t rounded_up = (MAX(deadline - now, 0) + G_TIME_SPAN_MILLISECOND - 1) / G_TIME_SPAN_MILLISECOND;
    return platform_wait(handles, recorder->wire_count, (int)rounded_up);
}

/* Deadlines are judged by the time before the wait, so that a stall of this process is not taken for silence.
 */
static void
serve_wires(recorder_t *recorder)
{
    int64_t before = g_get_monotonic_time();
    unsigned ready = wait_for_bytes(recorder, before);

    for (size_t i = 0; i < recorder->wire_count; i++) {
        if (ready & 1U << i)
            read_wire(&recorder->wires[i]);
        else if (recorder->wires[i].deadline <= before)
            meet_deadline(&recorder->wires[i]);
    }
    if (baud_search_deadline(&recorder->search) <= before)
        try_next_rate(recorder);
}

static bool
open_ports(recorder_t *recorder, GError **error)
{
    for (size_t i = 0; i < RECORDER_MAX_WIRES && recorder->recording->wires[i].path; i++) {
        port_t *port = port_open(recorder->recording->wires[i].path, &recorder->line, error);

        if (!port)
            return false;
        recorder->wires[recorder->wire_count++] = (tap_t){ recorder, port, NULL, INT64_MAX };
    }
    return true;
}

/* As in "9600 8N1, FTDI FT232R". */
static char *
describe_wire(const tap_t *wire)
{
    static const char parity_letters[] = { [SP_PARITY_NONE] = 'N',
                                           [SP_PARITY_ODD] = 'O',
                                           [SP_PARITY_EVEN] = 'E',
                                           [SP_PARITY_MARK] = 'M',
                                           [SP_PARITY_SPACE] = 'S' };
    const line_settings_t *line = &wire->recorder->line;
    const char *adapter = wire->port->description;
    g_autofree char *rate = wire->recorder->search.active ? g_strdup("auto") : g_strdup_printf("%d", line->baud);

    return g_strdup_printf("%s %d%c%d%s%s", rate, line->data_bits, parity_letters[line->parity], line->stop_bits,
                           *adapter ? ", " : "", adapter);
}

static void
start_wire(tap_t *wire, direction_t direction)
{
    g_autofree char *description = describe_wire(wire);
    g_autofree char *news = g_strdup_printf("%s; recording until Ctrl-C", description);
    uint32_t interface_id = writer_add_interface(wire->recorder->writer, wire->port->path, 0, description);

    wire->packetizer = packetizer_new(interface_id, direction, write_packet, wire);
    /* Bytes from before now would get a false time. */
    port_discard_input(wire->port);
    narrate(wire, news);
}

static void
narrate_totals(const tap_t *wire)
{
    const packetizer_counts_t *counts = packetizer_counts(wire->packetizer);
    g_autofree char *news = g_strdup_printf("frames %" G_GUINT64_FORMAT ", damaged frames %" G_GUINT64_FORMAT
                                            ", bytes of noise %" G_GUINT64_FORMAT,
                                            counts->frames, counts->damaged, counts->noise_bytes);

    narrate(wire, news);
}

static bool
record(recorder_t *recorder, output_t *output, GError **error)
{
    recorder->writer = output_begin(output, recorder->recording->dialect, error);
    if (!recorder->writer)
        return false;
    platform_catch_stop();
    for (size_t i = 0; i < recorder->wire_count; i++)
        start_wire(&recorder->wires[i], recorder->recording->wires[i].direction);

    while (!platform_stop_requested()) {
        if (!output_flush(output, error))
            return false;
        serve_wires(recorder);
    }
    finish_wires(recorder);
    for (size_t i = 0; i < recorder->wire_count; i++)
        narrate_totals(&recorder->wires[i]);
    return true;
}

bool
recorder_run(const recording_t *recording, output_t *output, GError **error)
{
    recorder_t recorder = { .recording = recording, .line = recording->line };

    recorder.search.active = recording->line.baud == RECORDER_FIND_BAUD;
    if (recorder.search.active)
        recorder.line.baud = baud_search_rate(&recorder.search);

    bool succeeded = open_ports(&recorder, error) && record(&recorder, output, error);
    for (size_t i = 0; i < recorder.wire_count; i++) {
        packetizer_free(recorder.wires[i].packetizer);
        port_free(recorder.wires[i].port);
    }
    return succeeded;
}
