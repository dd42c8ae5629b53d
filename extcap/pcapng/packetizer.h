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
    PACKETIZER_IDLE_MS = 250 /* the silence after which packetizer_idle() is due */
};

typedef struct {
    uint64_t frames;
    uint64_t damaged;     /* frames with a wrong checksum, or cut by a logger */
    uint64_t noise_bytes; /* abandoned frames included */
} packetizer_counts_t;

typedef enum {
    CONTENT_NOISE,
    CONTENT_FRAME,
    CONTENT_DAMAGED,
} content_t;

/* Receives each packet, which is valid during the call only. `content` is that of the span which it ends. */
typedef void (*packetizer_sink_t)(void *sink_data, const packet_t *packet, content_t content);

typedef struct packetizer packetizer_t;

packetizer_t *packetizer_new(uint32_t interface_id, direction_t direction, packetizer_sink_t sink, void *sink_data);
void packetizer_free(packetizer_t *packetizer);

/* `time_ns` is when the last of these bytes was read. */
void packetizer_feed(packetizer_t *packetizer, const uint8_t *bytes, size_t length, int64_t time_ns);

/* Whether any byte has yet to reach the sink. */
bool packetizer_has_unwritten(const packetizer_t *packetizer);

/* The line is silent: writes out what is held. This is a break only if a valid frame lies inside it. */
void packetizer_idle(packetizer_t *packetizer);

/* Nothing that follows belongs to what is held. `marks` (MARK_CUT, or 0) goes on an unfinished last frame. */
void packetizer_break(packetizer_t *packetizer, unsigned marks);

/* A break, and then a packet without bytes that records an event such as a lost port. */
void packetizer_event(packetizer_t *packetizer, unsigned marks, const char *note, int64_t time_ns);

const packetizer_counts_t *packetizer_counts(const packetizer_t *packetizer);
