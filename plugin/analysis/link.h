/* The links of a capture and their wires.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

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
    sender_t flag;
    unsigned marks; /* of its interface */
    bool has_two_ports;
    wire_history_t history;

    framer_t *framer;
    uint64_t fed;
    GQueue unfinished;         /* the records of the bytes that the framer holds, oldest first */
    uint16_t unfinished_taken; /* bytes of the oldest that a span has had already */
} wire_t;

struct link {
    uint16_t index;
    bool has_checksum;    /* some frame had a right one */
    bool lacked_checksum; /* some frame was cut just before its own */
    GPtrArray *wires;
    /* One for each shape, so that a stray frame of another family disturbs nothing. */
    struct session *sessions[FRAMING_COUNT];
};

void links_open(void);
void links_close(void);

/* The wire that carries this packet. A TCP or UDP conversation is a link, and all else is one link. */
wire_t *link_find_wire(packet_info *pinfo);

static inline bool
is_network_carrier(const packet_info *pinfo)
{
    return pinfo->ptype == PT_TCP || pinfo->ptype == PT_UDP;
}
