/* The links of a capture and their wires.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/link.h"

static GHashTable *links; /* by their carrier's key */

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
links_close(void)
{
    g_clear_pointer(&links, g_hash_table_unref);
}

static link_t *
find_link(const void *key)
{
    if (!links)
        links = g_hash_table_new_full(NULL, NULL, NULL, link_free);

    link_t *link = g_hash_table_lookup(links, key);

    if (!link) {
        link = g_new0(link_t, 1);
        link->index = g_hash_table_size(links);
        link->wires = g_ptr_array_new_with_free_func(wire_free);
        g_hash_table_insert(links, (void *)key, link);
    }
    return link;
}

wire_t *
link_find_wire(const chunk_t *chunk)
{
    link_t *link = find_link(chunk->link);

    for (unsigned i = 0; i < link->wires->len; i++) {
        wire_t *wire = link->wires->pdata[i];

        if (wire->key == chunk->wire && wire->flag == chunk->sender)
            return wire;
    }

    wire_t *wire = g_new0(wire_t, 1);
    *wire = (wire_t){ .link = link,
                      .key = chunk->wire,
                      .index = (uint8_t)link->wires->len,
                      .flag = chunk->sender,
                      .framer = framer_new() };
    g_ptr_array_add(link->wires, wire);
    return wire;
}
