/* Export Objects: the images that transfers carried.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/export.h"

#include <epan/export_object.h>

static int export_tap = -1;

/* Nothing in a name comes from the wire as text. */
static char *
file_name(const transfer_t *transfer, image_extent_t extent)
{
    GString *name = g_string_new(NULL);

    g_string_printf(name, "%s-%s-frame%u", transfer->dialect_name, transfer->is_file ? "file" : "firmware",
                    transfer->first_frame);
    if (transfer->has_channel)
        g_string_append_printf(name, "-channel%u", transfer->channel);
    if (!transfer->sha256)
        g_string_append(name, transfer->is_suspect ? "-damaged-partial" : "-partial");
    if (extent.start > 0)
        g_string_append_printf(name, "-from%u", extent.start);
    g_string_append(name, transfer->is_text ? ".hex" : ".bin");
    return g_string_free(name, FALSE);
}

/* A single pass lists an image when it is complete, and a later piece can still put it in doubt. Wireshark's list
 * would take a walk to find the entry again. */
static GHashTable *listed; /* of export_object_entry_t, by transfer */
static const void *listed_in;

static void
forget_listed(void)
{
    g_clear_pointer(&listed, g_hash_table_unref);
}

static void
remember_listed(const export_object_list_t *list, const transfer_t *transfer, export_object_entry_t *entry)
{
    if (list != listed_in)
        forget_listed();
    if (!listed)
        listed = g_hash_table_new(NULL, NULL);
    listed_in = list;
    g_hash_table_insert(listed, (void *)transfer, entry);
}

static void
describe(export_object_entry_t *entry, const transfer_t *transfer)
{
    g_free(entry->content_type);
    g_free(entry->filename);
    entry->content_type = g_strdup(transfer->sha256 ? "whole image" : "partial image");
    entry->filename = file_name(transfer, image_extent(transfer->image));
}

static tap_packet_status
add_entry(void *data, packet_info *pinfo, epan_dissect_t *edt _U_, const void *tapped, tap_flags_t flags _U_)
{
    const export_object_list_t *list = data;
    const transfer_t *transfer = tapped;
    image_extent_t extent = image_extent(transfer->image);

    if (transfer->completed_in && transfer->completed_in != pinfo->num) {
        export_object_entry_t *earlier = listed && list == listed_in ? g_hash_table_lookup(listed, transfer) : NULL;

        if (earlier)
            describe(earlier, transfer);
        return TAP_PACKET_DONT_REDRAW;
    }
    /* Filling the gaps of a few scattered pieces would make a large file of nothing. */
    if (extent.count == 0 || extent.count < (extent.end - extent.start) / 4)
        return TAP_PACKET_DONT_REDRAW;

    export_object_entry_t *entry = g_new0(export_object_entry_t, 1);
    entry->pkt_num = pinfo->num;
    entry->hostname = g_strdup(transfer->dialect_name);
    describe(entry, transfer);
    entry->payload_len = extent.end - extent.start;
    entry->payload_data = g_malloc(extent.end - extent.start);
    image_copy(transfer->image, entry->payload_data);
    list->add_entry(list->gui_data, entry);
    remember_listed(list, transfer, entry);
    return TAP_PACKET_REDRAW;
}

static bool
withdraws_listed(const packet_info *pinfo, const transfer_note_t *note)
{
    return note->withdraws && note->transfer->completed_in != pinfo->num;
}

void
export_offer(packet_info *pinfo, const frame_record_t *record)
{
    const transfer_note_t *note = record_transfer(record);

    if (note && note->closes)
        tap_queue_packet(export_tap, pinfo, note->closes);
    if (note &&
        (note->completes || (PINFO_FD_VISITED(pinfo) ? transfer_stops_at(note) : withdraws_listed(pinfo, note))))
        tap_queue_packet(export_tap, pinfo, note->transfer);
}

void
export_register(int proto)
{
    export_tap = register_export_object(proto, add_entry, forget_listed);
    register_cleanup_routine(forget_listed);
}
