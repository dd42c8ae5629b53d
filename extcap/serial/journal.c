/* What a live capture writes: the ports' packets, and events about the capture itself.
 *
 * A capture that just ends says nothing of the time after its last frame, and a board that has hung looks like one
 * that was healthy to the end. So a long silence is recorded while it lasts, which also holds if the program is killed.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "serial/journal.h"

#include "platform/platform.h"
#include "wire/marks.h"

/* Longer than from one of Tuya's heartbeats to the next, so that a healthy link gets no such packet. */
#define SILENCE_STEP_US (20 * G_TIME_SPAN_SECOND)
#define LONG_SILENCE_STEP_US G_TIME_SPAN_MINUTE
#define LAST_SILENCE_US (3 * G_TIME_SPAN_SECOND) /* worth recording at the end, as a reply is overdue by then */

enum {
    MAX_BACKLOG = 32 << 20
};

journal_t
journal_start(writer_t *writer, direction_t first_direction)
{
    writer_spool(writer);
    return (journal_t){ writer,
                        capture_clock_start(),
                        { .direction = first_direction, .bytes = (const uint8_t *)"" },
                        platform_steady_time_us(),
                        .listening_us = SILENCE_STEP_US };
}

static void
write_event(journal_t *journal, unsigned marks, const char *note, int64_t time_ns)
{
    packet_t packet = journal->blank;

    packet.time_ns = time_ns;
    packet.marks = marks;
    packet.note = note;
    writer_add_packet(journal->writer, &packet);
}

static void
stop_dropping(journal_t *journal, int64_t time_ns)
{
    g_autofree char *note =
        g_strdup_printf("the output was blocked, and %" G_GUINT64_FORMAT " bytes were dropped", journal->dropped_bytes);

    write_event(journal, MARK_BYTES_LOST, note, time_ns);
    journal->is_dropping = false;
    journal->dropped_bytes = 0;
}

/* Dropping goes on until there is plenty of room, so that there is one gap and not many. */
static bool
has_room(journal_t *journal, int64_t time_ns)
{
    size_t backlog = writer_backlog(journal->writer);

    if (journal->is_dropping && backlog < MAX_BACKLOG / 2)
        stop_dropping(journal, time_ns);
    journal->is_dropping |= backlog >= MAX_BACKLOG;
    return !journal->is_dropping;
}

void
journal_add_packet(journal_t *journal, const packet_t *packet)
{
    if (packet->length > 0) {
        journal->last_packet_us = packet->time_ns / 1000 - journal->clock.origin_us;
        journal->listening_us = SILENCE_STEP_US;
    }
    if (has_room(journal, packet->time_ns))
        writer_add_packet(journal->writer, packet);
    else
        journal->dropped_bytes += packet->length;
}

/* Events are few and small, so they are never dropped. */
void
journal_add_event(journal_t *journal, unsigned marks, const char *note, int64_t now_us)
{
    write_event(journal, marks | (journal->is_dropping ? MARK_BYTES_LOST : 0), note,
                capture_clock_ns(&journal->clock, now_us));
}

void
journal_keep_up(journal_t *journal, int64_t now_us)
{
    int64_t step_us = capture_clock_take_step(&journal->clock);
    int64_t silence_us = now_us - journal->last_packet_us;

    if (journal->is_dropping)
        has_room(journal, capture_clock_ns(&journal->clock, now_us));
    if (step_us) {
        g_autofree char *note = g_strdup_printf("%s by %" G_GINT64_FORMAT " s, which the capture's times do not follow",
                                                step_us > 0 ? "forward" : "back",
                                                (ABS(step_us) + G_TIME_SPAN_SECOND / 2) / G_TIME_SPAN_SECOND);
        journal_add_event(journal, MARK_CLOCK_STEP, note, now_us);
    }
    if (silence_us < journal->listening_us)
        return;
    journal_add_event(journal, MARK_LISTENING, NULL, now_us);
    while (journal->listening_us <= silence_us)
        journal->listening_us += journal->listening_us < LONG_SILENCE_STEP_US ? SILENCE_STEP_US : LONG_SILENCE_STEP_US;
}

void
journal_finish(journal_t *journal, int64_t now_us)
{
    if (journal->is_dropping)
        stop_dropping(journal, capture_clock_ns(&journal->clock, now_us));
    if (now_us - journal->last_packet_us >= LAST_SILENCE_US)
        journal_add_event(journal, MARK_LISTENING, NULL, now_us);
}
