/* The links of a capture and their wires.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/link.h"

#include <epan/conversation.h>

#include "wire/marks.h"

static GHashTable *links; /* by conversation, or NULL for the serial link */

static void
wire_free(void *data)
{
    wire_t *wire = data;

    framer_free(wire->framer);
    g_queue_clear(&wire->unfinished);
    g_free(wire);
}

static void
link_free(void *data)
{
    link_t *link = data;

    g_ptr_array_unref(link->wires);
    g_free(link);
}

void
links_open(void)
{
    links = g_hash_table_new_full(NULL, NULL, NULL, link_free);
}

void
links_close(void)
{
    g_clear_pointer(&links, g_hash_table_unref);
}

static link_t *
find_link(conversation_t *conversation)
{
    link_t *link = g_hash_table_lookup(links, conversation);

    if (!link) {
        link = g_new0(link_t, 1);
        link->index = (uint16_t)g_hash_table_size(links);
        link->wires = g_ptr_array_new_with_free_func(wire_free);
        g_hash_table_insert(links, conversation, link);
    }
    return link;
}

static wire_t *
find_wire(link_t *link, uint32_t key, sender_t flag)
{
    for (unsigned i = 0; i < link->wires->len; i++) {
        wire_t *wire = link->wires->pdata[i];

        if (wire->key == key && wire->flag == flag)
            return wire;
    }

    wire_t *wire = g_new0(wire_t, 1);
    *wire =
        (wire_t){ .link = link, .key = key, .index = (uint8_t)link->wires->len, .flag = flag, .framer = framer_new() };
    g_ptr_array_add(link->wires, wire);
    return wire;
}

/* The direction flag of a network packet speaks of the capturing host, not of the MCU. */
static wire_t *
find_network_wire(packet_info *pinfo)
{
    int order = cmp_address(&pinfo->src, &pinfo->dst);

    return find_wire(find_link(find_or_create_conversation(pinfo)),
                     order ? order > 0 : pinfo->srcport > pinfo->destport, SENDER_UNKNOWN);
}

wire_t *
link_find_wire(packet_info *pinfo)
{
    if (is_network_carrier(pinfo))
        return find_network_wire(pinfo);

    bool has_interface = pinfo->rec->presence_flags & WTAP_HAS_INTERFACE_ID;
    uint32_t interface_id = has_interface ? pinfo->rec->rec_header.packet_header.interface_id : 0;
    sender_t flag = pinfo->p2p_dir == P2P_DIR_SENT   ? SENDER_MCU
                    : pinfo->p2p_dir == P2P_DIR_RECV ? SENDER_MODULE
                                                     : SENDER_UNKNOWN;
    wire_t *wire = find_wire(find_link(NULL), interface_id, flag);

    if (wire->fed == 0 && has_interface) {
        wire->marks = marks_parse(compat_interface_description(pinfo, interface_id), NULL);
        wire->has_two_ports = compat_has_interface(pinfo, 1);
    }
    return wire;
}
