/* Records one or two ports until it is told to stop.
 *
 * One loop waits for bytes, stamps them at once and hands packets to the journal. It never blocks on anything else,
 * so a packet's time is that of its bytes. If the loop is held up all the same, as while the computer sleeps, the
 * capture gets a gap.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "serial/recorder.h"

#include "pcapng/packetizer.h"
#include "serial/baud_search.h"
#include "serial/journal.h"
#include "wire/marks.h"

#define REOPEN_INTERVAL_US (250 * G_TIME_SPAN_MILLISECOND)
#define IDLE_US (PACKETIZER_IDLE_MS * G_TIME_SPAN_MILLISECOND)
#define LONGEST_WAIT_US (1500 * G_TIME_SPAN_MILLISECOND) /* so that a stall can be told from silence */
#define STALL_US (2500 * G_TIME_SPAN_MILLISECOND)        /* from one round of the loop to the next */

enum {
    READ_SIZE = 4096,
    MAX_LAST_READS = 256, /* more than the system buffers, yet an end on a line that never pauses */
};

typedef struct recorder recorder_t;

/* One port on one wire. Times are steady, in microseconds, and INT64_MAX for never. */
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
    bool finds_baud;
    baud_search_t search;
    journal_t journal;
    int64_t now, end;
    unsigned markers;
};

static int64_t
packet_time(const recorder_t *recorder)
{
    return capture_clock_ns(&recorder->journal.clock, recorder->now);
}

/* Each piece of news also renews the status: the rate, and what is wrong. */
static void
narrate(const tap_t *wire, const char *news)
{
    const recorder_t *recorder = wire->recorder;
    console_t *console = recorder->recording->console;
    g_autoptr(GString) status = g_string_new("Searching for the baud rate");

    if (!recorder->search.is_searching)
        g_string_printf(status, "%d baud", recorder->line.baud);
    for (size_t i = 0; i < recorder->wire_count; i++) {
        if (!recorder->wires[i].port->opened)
            g_string_append_printf(status, "; lost %s", recorder->wires[i].port->path);
    }
    console->tell(console, wire->port->path, news, status->str);
}

/* Not through packetizer_event(), whose break would cut the frame that follows the first one. */
static void
announce_rate(const tap_t *wire, const packet_t *first_frame)
{
    g_autofree char *note = g_strdup_printf("%d baud", wire->recorder->line.baud);
    packet_t event = *first_frame;

    event.length = 0;
    event.marks = MARK_BAUD;
    event.note = note;
    journal_add_packet(&wire->recorder->journal, &event);
    narrate(wire, note);
}

static void
write_packet(void *data, const packet_t *packet, content_t content)
{
    tap_t *wire = data;
    recorder_t *recorder = wire->recorder;

    if (recorder->finds_baud && content == CONTENT_FRAME) {
        bool is_news = recorder->search.is_searching;

        baud_search_hear_frame(&recorder->search);
        if (is_news)
            announce_rate(wire, packet);
    }
    journal_add_packet(&recorder->journal, packet);
}

/* Returns whether there were bytes. */
static bool
read_wire(tap_t *wire)
{
    recorder_t *recorder = wire->recorder;
    uint8_t bytes[READ_SIZE];
    int length = port_read(wire->port, bytes, sizeof bytes);

    if (length == PORT_LOST) {
        packetizer_event(wire->packetizer, MARK_PORT_LOST, wire->port->path, packet_time(recorder));
        wire->deadline = recorder->now + REOPEN_INTERVAL_US;
        narrate(wire, "lost; waiting for it to return");
    } else if (length > 0) {
        /* A frame that these bytes complete takes this back. */
        if (recorder->finds_baud)
            baud_search_hear_noise(&recorder->search, recorder->now);
        packetizer_feed(wire->packetizer, bytes, (size_t)length, packet_time(recorder));
        wire->deadline = packetizer_has_unwritten(wire->packetizer) ? recorder->now + IDLE_US : INT64_MAX;
    }
    return length > 0;
}

static void
meet_deadline(tap_t *wire)
{
    wire->deadline = INT64_MAX;
    if (wire->port->opened) {
        packetizer_idle(wire->packetizer);
    } else if (port_reopen(wire->port, &wire->recorder->line)) {
        port_discard_input(wire->port);
        packetizer_event(wire->packetizer, MARK_PORT_BACK, wire->port->path, packet_time(wire->recorder));
        narrate(wire, "back");
    } else {
        wire->deadline = wire->recorder->now + REOPEN_INTERVAL_US;
    }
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

/* Both wires of a link run at one rate. */
static void
try_next_rate(recorder_t *recorder)
{
    bool had_worked = !recorder->search.is_searching;

    /* The break may yet release a frame, which saves the rate. */
    finish_wires(recorder);
    if (recorder->search.bursts == 0)
        return;
    for (int i = 0; i < BAUD_SEARCH_ROUND; i++) {
        baud_search_advance(&recorder->search);
        recorder->line.baud = baud_search_rate(&recorder->search);
        if (configure_ports(recorder))
            break;
    }
    if (had_worked) {
        journal_add_event(&recorder->journal, MARK_BYTES_LOST,
                          "the link has turned to noise, so its rate is searched again", recorder->now);
        narrate(&recorder->wires[0], "only noise; searching for the rate again");
    }
}

/* What the system has buffered meanwhile can only be stamped now, and a frame may have lost its middle. */
static void
mark_stall(recorder_t *recorder, int64_t stalled_us)
{
    g_autofree char *note =
        g_strdup_printf("the computer slept or stalled for %" G_GINT64_FORMAT " s", stalled_us / G_TIME_SPAN_SECOND);

    journal_add_event(&recorder->journal, MARK_GAP, note, recorder->now);
    recorder->journal.last_packet_us = recorder->now;
    finish_wires(recorder);
}

static void
take_markers(recorder_t *recorder)
{
    console_t *console = recorder->recording->console;

    for (char *text; (text = console->read_marker(console)); g_free(text)) {
        g_autofree char *numbered = g_strdup_printf("marker %u", ++recorder->markers);

        text[MIN(strlen(text), CONSOLE_MAX_MARKER)] = '\0';
        journal_add_event(&recorder->journal, MARK_MARKER, *text ? text : numbered, recorder->now);
    }
}

/* Bit n of the result stands for wire n, and the bit after the last wire's for the console. */
static unsigned
wait_for_input(recorder_t *recorder)
{
    handle_t *handles[RECORDER_MAX_WIRES + 1];
    int64_t search_deadline = baud_search_deadline(&recorder->search);
    int64_t deadline = MIN(recorder->now + LONGEST_WAIT_US, MIN(recorder->end, search_deadline));

    deadline = MIN(deadline, recorder->journal.last_packet_us + recorder->journal.listening_us);

    for (size_t i = 0; i < recorder->wire_count; i++) {
        handles[i] = recorder->wires[i].port->handle;
        deadline = MIN(deadline, recorder->wires[i].deadline);
    }
    handles[recorder->wire_count] = recorder->recording->console->input;

    int64_t rounded_up = (MAX(deadline - recorder->now, 0) + G_TIME_SPAN_MILLISECOND - 1) / G_TIME_SPAN_MILLISECOND;
    return platform_wait(handles, recorder->wire_count + 1, (int)rounded_up);
}

/* Deadlines are judged by the time before the wait, so that a short stall is not taken for silence. */
static void
serve_once(recorder_t *recorder)
{
    int64_t before = recorder->now;
    unsigned ready = wait_for_input(recorder);

    recorder->now = platform_steady_time_us();
    if (recorder->now - before >= STALL_US)
        mark_stall(recorder, recorder->now - before);
    for (size_t i = 0; i < recorder->wire_count; i++) {
        if (ready & 1U << i && recorder->wires[i].port->opened)
            read_wire(&recorder->wires[i]);
        else if (recorder->wires[i].deadline <= before)
            meet_deadline(&recorder->wires[i]);
    }
    if (ready & 1U << recorder->wire_count)
        take_markers(recorder);
    if (baud_search_deadline(&recorder->search) <= before)
        try_next_rate(recorder);
    journal_keep_up(&recorder->journal, recorder->now);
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
    g_autofree char *rate = wire->recorder->finds_baud ? g_strdup("auto") : g_strdup_printf("%d", line->baud);

    return g_strdup_printf("%s %d%c%d%s%s", rate, line->data_bits, parity_letters[line->parity], line->stop_bits,
                           *adapter ? ", " : "", adapter);
}

static void
start_wire(tap_t *wire, direction_t direction)
{
    g_autofree char *description = describe_wire(wire);
    g_autofree char *news = g_strdup_printf("%s; recording until Ctrl-C", description);
    uint32_t interface_id = writer_add_interface(wire->recorder->journal.writer, wire->port->path, 0, description);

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
    const recording_t *recording = recorder->recording;
    writer_t *writer = output_begin(output, recording->dialect, error);

    if (!writer)
        return false;
    platform_catch_stop();
    recorder->journal = journal_start(writer, recording->wires[0].direction);
    recorder->now = platform_steady_time_us();
    recorder->end = recording->duration_us ? recorder->now + recording->duration_us : INT64_MAX;
    for (size_t i = 0; i < recorder->wire_count; i++)
        start_wire(&recorder->wires[i], recording->wires[i].direction);
    while (!platform_stop_requested() && recorder->now < recorder->end) {
        if (!output_flush(output, error))
            return false;
        serve_once(recorder);
    }
    finish_wires(recorder);
    take_markers(recorder);
    journal_finish(&recorder->journal, recorder->now);
    for (size_t i = 0; i < recorder->wire_count; i++)
        narrate_totals(&recorder->wires[i]);
    return true;
}

bool
recorder_run(const recording_t *recording, output_t *output, GError **error)
{
    recorder_t recorder = { .recording = recording, .line = recording->line };

    recorder.finds_baud = recorder.search.is_searching = recording->line.baud == RECORDER_FIND_BAUD;
    if (recorder.finds_baud)
        recorder.line.baud = baud_search_rate(&recorder.search);

    bool succeeded = open_ports(&recorder, error) && record(&recorder, output, error);
    for (size_t i = 0; i < recorder.wire_count; i++) {
        packetizer_free(recorder.wires[i].packetizer);
        port_free(recorder.wires[i].port);
    }
    return succeeded;
}
