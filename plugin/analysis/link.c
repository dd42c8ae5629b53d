/* The links of a capture and their wires.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/link.h"

static GPtrArray *links;
static GHashTable *links_by_key; /* their carrier's */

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
    g_clear_pointer(&links_by_key, g_hash_table_unref);
    g_clear_pointer(&links, g_ptr_array_unref);
}

static link_t *
find_link(const void *key)
{
    if (!links) {
        links = g_ptr_array_new_with_free_func(link_free);
        links_by_key = g_hash_table_new(NULL, NULL);
    }

    link_t *link = g_hash_table_lookup(links_by_key, key);

    if (!link) {
        link = g_new0(link_t, 1);
        link->index = links->len;
        link->wires = g_ptr_array_new_with_free_func(wire_free);
        g_ptr_array_add(links, link);
        g_hash_table_insert(links_by_key, (void *)key, link);
    }
    return link;
}

const wire_t *
link_wire_of(const frame_record_t *record)
{
    return ((const link_t *)links->pdata[record->link])->wires->pdata[record->wire];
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
