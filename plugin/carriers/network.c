/* UART bytes in TCP or UDP, as a serial bridge sends them. Each conversation is a link.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "carriers/carrier.h"

#include <epan/conversation.h>
#include <epan/dissectors/packet-tcp.h>

/* The direction flag of a network packet speaks of the capturing host, not of the MCU, so it is not read. */
static void
read_packet(packet_info *pinfo, const void *data, chunk_t *chunk)
{
    int order = cmp_address(&pinfo->src, &pinfo->dst);

    chunk->link = find_or_create_conversation(pinfo);
    chunk->wire = order ? order > 0 : pinfo->srcport > pinfo->destport;
    chunk->has_position = pinfo->ptype == PT_TCP && data;
    if (chunk->has_position)
        chunk->position = ((const struct tcpinfo *)data)->seq;
}

const carrier_t network_carrier = { .read = read_packet, .has_addresses = true };
