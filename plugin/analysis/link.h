/* The links of a capture and their wires. All of it lasts as long as the capture is open.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "carriers/carrier.h"
#include "model/record.h"
#include "wire/framer.h"

typedef struct link link_t;

/* Which side a wire's frames have shown it to carry. */
typedef struct {
    uint32_t heard[SENDER_COUNT];
    int32_t contradictions; /* of the direction flag, less the frames that agree with it */
} wire_history_t;

typedef struct {
    link_t *link;
    uint32_t key; /* within the link */
    uint8_t index;
    sender_t flag; /* the sender that the capture states */
    wire_facts_t facts;
    const dialect_t *hint; /* the dialect that its latest packet names, or NULL */

    bool has_positions;     /* as in TCP, which delays bytes for reasons of its own */
    uint32_t next_position; /* that its next chunk should have */

    wire_history_t history; /* owned by identify/sender.c */

    /* Owned by stream/stream.c */
    framer_t *framer;
    uint64_t fed;
    GQueue unfinished;            /* the records of the bytes that the framer holds, oldest first */
    frame_record_t *last_damaged; /* its last record, if that had a bad checksum */
    uint8_t last_damaged_sum;     /* of all that frame's bytes */
    unsigned stalled_frames;
    uint16_t unfinished_taken; /* bytes of the oldest that a span has had already */
} wire_t;

struct link {
    uint32_t index;
    GPtrArray *wires;
    struct session *sessions; /* a list, owned by session.c */

    /* Owned by stream/stream.c */
    const framing_t *framing; /* of the latest valid frame, or NULL */
    bool has_checksum;        /* some frame had a right one */
    bool lacked_checksum;     /* some frame was cut just before its own */
};

void links_close(void);

const wire_t *link_wire_of(const frame_record_t *record);

/* Makes the link and the wire when they are first heard. */
wire_t *link_find_wire(const chunk_t *chunk);

static inline bool
wire_carries_both(const wire_t *wire)
{
    return wire->history.heard[SENDER_MCU] && wire->history.heard[SENDER_MODULE];
}

/* The flag, or the one side that the wire has carried, or SENDER_UNKNOWN. */
static inline sender_t
wire_sender(const wire_t *wire)
{
    if (wire->flag || wire_carries_both(wire))
        return wire->flag;
    if (wire->history.heard[SENDER_MCU])
        return SENDER_MCU;
    return wire->history.heard[SENDER_MODULE] ? SENDER_MODULE : SENDER_UNKNOWN;
}
