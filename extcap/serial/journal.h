/* What a live capture writes: the ports' packets, and events about the capture itself.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "pcapng/writer.h"
#include "serial/clock.h"

/* Times are steady, in microseconds. */
typedef struct {
    writer_t *writer;
    capture_clock_t clock;
    packet_t blank;         /* the interface and direction that events get */
    int64_t last_packet_us; /* with bytes */
    int64_t listening_us;   /* how long a silence is next recorded */
    bool is_dropping;       /* the output has fallen too far behind */
    uint64_t dropped_bytes;
} journal_t;

/* From now on the writer's output may block without holding up the caller. */
journal_t journal_start(writer_t *writer, direction_t first_direction);

void journal_add_packet(journal_t *journal, const packet_t *packet);

/* A packet without bytes. `note` may be NULL. */
void journal_add_event(journal_t *journal, unsigned marks, const char *note, int64_t now_us);

/* Call it every second or two, and when `listening_us` is up. It records silence, and steps of the computer's clock. */
void journal_keep_up(journal_t *journal, int64_t now_us);

void journal_finish(journal_t *journal, int64_t now_us);
