/* A carrier turns a packet into a chunk of one wire's bytes. Nothing after it knows how they travelled.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/record.h"

typedef struct {
    const void *link; /* equal for all chunks of one link */
    uint32_t wire;    /* tells a link's wires apart, together with `sender` */
    sender_t sender;  /* as the capture states it */
    unsigned marks;   /* of mark_t */
    const char *note; /* that came with the marks, or NULL */
    bool has_position;
    uint32_t position; /* of the bytes in their stream, where the carrier numbers them; it wraps */
    const uint8_t *bytes;
    unsigned length;
} chunk_t;

typedef struct {
    /* Fills what it knows of `chunk`, which has its bytes already. `data` is the calling dissector's. */
    void (*read)(packet_info *pinfo, const void *data, chunk_t *chunk);
    wire_facts_t (*describe_wire)(const packet_info *pinfo); /* may be NULL */
    bool has_addresses;                                      /* of its own, which the columns keep */
} carrier_t;

extern const carrier_t serial_carrier;
extern const carrier_t network_carrier;

static inline const carrier_t *
carrier_of(const packet_info *pinfo)
{
    return pinfo->ptype == PT_TCP || pinfo->ptype == PT_UDP ? &network_carrier : &serial_carrier;
}
