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

static tap_packet_status
add_entry(void *data, packet_info *pinfo, epan_dissect_t *edt _U_, const void *tapped, tap_flags_t flags _U_)
{
    const export_object_list_t *list = data;
    const transfer_t *transfer = tapped;
    image_extent_t extent = image_extent(transfer->image);

    /* Filling the gaps of a few scattered pieces would make a large file of nothing. */
    if (extent.count == 0 || extent.count < (extent.end - extent.start) / 4)
        return TAP_PACKET_DONT_REDRAW;

    export_object_entry_t *entry = g_new0(export_object_entry_t, 1);
    entry->pkt_num = pinfo->num;
    entry->hostname = g_strdup(transfer->dialect_name);
    entry->content_type = g_strdup(transfer->sha256 ? "whole image" : "partial image");
    entry->filename = file_name(transfer, extent);
    entry->payload_len = extent.end - extent.start;
    entry->payload_data = g_malloc(extent.end - extent.start);
    image_copy(transfer->image, entry->payload_data);
    list->add_entry(list->gui_data, entry);
    return TAP_PACKET_REDRAW;
}

void
export_offer(packet_info *pinfo, const frame_record_t *record)
{
    const transfer_note_t *note = record_transfer(record);

    if (note && note->closes)
        tap_queue_packet(export_tap, pinfo, note->closes);
    if (note && (note->completes || (PINFO_FD_VISITED(pinfo) && transfer_stops_at(note))))
        tap_queue_packet(export_tap, pinfo, note->transfer);
}

void
export_register(int proto)
{
    export_tap = register_export_object(proto, add_entry, NULL);
}
