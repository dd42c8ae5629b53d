/* Turns one wire's bytes into packets: one frame each, and noise and damaged frames as well.
 *
 * The packets, joined, are exactly the bytes fed. A packet that the dissector might take for the start of a
 * longer frame carries MARK_BREAK, so that both reach the same verdict.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "pcapng/writer.h"

enum {
    CUTTER_IDLE_MS = 250 /* the silence after which cutter_idle() is due */
};

typedef struct {
    uint64_t frames;
    uint64_t damaged;     /* frames with a wrong checksum, or cut by a logger */
    uint64_t noise_bytes; /* abandoned frames included */
} cutter_counts_t;

/* Receives each packet, which is valid during the call only. `is_frame` marks a whole, valid frame. */
typedef void (*cutter_sink_t)(void *sink_data, const packet_t *packet, bool is_frame);

typedef struct cutter cutter_t;

cutter_t *cutter_new(uint32_t interface_id, direction_t direction, cutter_sink_t sink, void *sink_data);
void cutter_free(cutter_t *cutter);

/* The sink for packets that go straight to the writer_t in `sink_data`. */
void cutter_write(void *sink_data, const packet_t *packet, bool is_frame);

/* `time_ns` is when the last of these bytes was read. */
void cutter_feed(cutter_t *cutter, const uint8_t *bytes, size_t length, int64_t time_ns);

/* Whether any byte has yet to reach the sink. */
bool cutter_has_unwritten(const cutter_t *cutter);

/* The line is silent: writes out what is held. This is a break only if a valid frame lies inside it. */
void cutter_idle(cutter_t *cutter);

/* Nothing that follows belongs to what is held. `marks` (MARK_CUT, or 0) goes on an unfinished last frame. */
void cutter_break(cutter_t *cutter, unsigned marks);

/* A break, and then a packet without bytes that records an event such as a lost port. */
void cutter_event(cutter_t *cutter, unsigned marks, const char *note, int64_t time_ns);

const cutter_counts_t *cutter_counts(const cutter_t *cutter);
