/* Shows a frame's part in a transfer, and the image on the frame that completes it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "display/transfer_tree.h"

#include "payloads/ota.h"
#include "support/text.h"

enum {
    MAX_PIECES_DRAWN = 1000
};

static int hf_transfer = -1;
static int hf_started_in = -1;
static int hf_reassembled_in = -1;
static int hf_progress = -1;
static int hf_repeat = -1;
static int hf_pieces = -1;
static int hf_piece = -1;
static int hf_image = -1;
static int hf_duration = -1;
static int hf_throughput = -1;
static int hf_repeats = -1;
static int hf_verified = -1;
static int hf_sha256 = -1;
static int hf_old_version = -1;
static int hf_new_version = -1;
static int ett_transfer = -1;
static int ett_pieces = -1;

static void
show_progress(const view_t *view, proto_tree *tree, const transfer_note_t *note)
{
    if (note->has_offset)
        generated(proto_tree_add_uint(tree, hf_ota_offset, view->tvb, 0, 0, note->offset));
    if (note->size) {
        unsigned percent = (unsigned)MIN(UINT64_C(100) * note->reached / note->size, 100);

        generated(proto_tree_add_uint(tree, hf_progress, view->tvb, 0, 0, percent));
        view_append_info(view, " (%u %%)", percent);
    }
    if (note->is_repeat) {
        generated(proto_tree_add_item(tree, hf_repeat, view->tvb, 0, 0, ENC_NA));
        view_append_info(view, " [Repeat]");
    }
}

static void
show_pieces(proto_tree *tree, tvbuff_t *image, const transfer_t *transfer)
{
    unsigned count = wmem_array_get_count(transfer->pieces);
    const transfer_piece_t *pieces = wmem_array_get_raw(transfer->pieces);
    proto_item *item = generated(proto_tree_add_uint(tree, hf_pieces, image, 0, (int)transfer->size, count));
    proto_tree *list = proto_item_add_subtree(item, ett_pieces);

    if (count > MAX_PIECES_DRAWN)
        proto_item_append_text(item, " (the first %d are listed)", MAX_PIECES_DRAWN);
    for (const transfer_piece_t *piece = pieces; piece < pieces + MIN(count, MAX_PIECES_DRAWN); piece++)
        generated(proto_tree_add_uint_format(list, hf_piece, image, (int)piece->offset, (int)piece->length,
                                             piece->frame, "Frame: %u, bytes %u-%u", piece->frame, piece->offset,
                                             piece->offset + piece->length - 1));
}

static void
show_image(const view_t *view, proto_tree *tree, const transfer_t *transfer)
{
    uint8_t *bytes = wmem_alloc(view->pinfo->pool, transfer->size);
    tvbuff_t *image = tvb_new_child_real_data(view->tvb, bytes, transfer->size, (int)transfer->size);

    image_copy(transfer->image, bytes);
    add_new_data_source(view->pinfo, image, transfer->is_suspect ? "Damaged image" : "Reassembled image");
    show_pieces(tree, image, transfer);
    generated(proto_tree_add_item(tree, hf_image, image, 0, (int)transfer->size, ENC_NA));
}

static void
show_completion(const view_t *view, proto_tree *tree, const transfer_t *transfer)
{
    tvbuff_t *tvb = view->tvb;

    generated(proto_tree_add_uint(tree, hf_ota_size, tvb, 0, 0, transfer->size));
    if (transfer->duration_ns > 0) {
        nstime_t duration = nstime_from_ns(transfer->duration_ns);
        double rate = transfer->size * 1e9 / (double)transfer->duration_ns;

        generated(proto_tree_add_time(tree, hf_duration, tvb, 0, 0, &duration));
        generated(proto_tree_add_uint(tree, hf_throughput, tvb, 0, 0, (uint32_t)MIN(rate, UINT32_MAX)));
    }
    generated(proto_tree_add_uint(tree, hf_repeats, tvb, 0, 0, transfer->repeats));
    if (transfer->verified)
        generated(proto_tree_add_string(tree, hf_verified, tvb, 0, 0, transfer->verified));
    if (transfer->sha256)
        generated(proto_tree_add_string(tree, hf_sha256, tvb, 0, 0, transfer->sha256));
    show_image(view, tree, transfer);
    view_append_info(view, " [Image %s: %u bytes]", transfer->is_suspect ? "damaged" : "complete", transfer->size);
}

static void
show_versions(const view_t *view, proto_tree *tree, const transfer_note_t *note)
{
    if (note->old_version) {
        generated(text_add_item(tree, hf_old_version, view->tvb, 0, 0, note->old_version));
        view_append_info(view, " (%s before the update)", text_escaped(view->pinfo->pool, note->old_version));
    }
    generated(text_add_item(tree, hf_new_version, view->tvb, 0, 0, note->new_version));
}

void
transfer_show(const view_t *view)
{
    const transfer_note_t *note = record_transfer(view->record);

    if (!note)
        return;

    const transfer_t *transfer = note->transfer;
    uint32_t number = view->record->number;
    proto_item *item = generated(proto_tree_add_item(view->tree, hf_transfer, view->tvb, 0, 0, ENC_NA));
    proto_tree *tree = proto_item_add_subtree(item, ett_transfer);

    generated(proto_tree_add_uint(tree, hf_started_in, view->tvb, 0, 0, transfer->first_frame));
    if (transfer->completed_in && transfer->completed_in != number)
        generated(proto_tree_add_uint(tree, hf_reassembled_in, view->tvb, 0, 0, transfer->completed_in));
    if (note->has_data)
        show_progress(view, tree, note);
    if (note->completes)
        show_completion(view, tree, transfer);
    if (note->new_version)
        show_versions(view, tree, note);
    /* Only after the first pass is it known that nothing more comes. */
    if (PINFO_FD_VISITED(view->pinfo) && transfer_stops_at(note))
        fault_show(view->pinfo, item, FAULT_OTA_UNFINISHED, transfer_unfinished_text(view->pinfo->pool, transfer));
}

static const unit_name_string percent = { " %", NULL };
static hf_register_info fields[] = {
    { &hf_transfer, { "Transfer", "mculink.ota", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_started_in, { "Started in", "mculink.ota.started_in", FT_FRAMENUM, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_reassembled_in,
      { "Reassembled in", "mculink.ota.reassembled_in", FT_FRAMENUM, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_progress,
      { "Progress", "mculink.ota.progress", FT_UINT8, BASE_DEC | BASE_UNIT_STRING, UNS(&percent), 0,
        "Where this piece ends in the image", HFILL } },
    { &hf_repeat, { "Repeats an earlier piece", "mculink.ota.repeat", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_pieces, { "Pieces", "mculink.ota.pieces", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_piece, { "Piece", "mculink.ota.piece", FT_FRAMENUM, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_image, { "Image", "mculink.ota.image", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_duration, { "Duration", "mculink.ota.duration", FT_RELATIVE_TIME, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_throughput,
      { "Throughput", "mculink.ota.throughput", FT_UINT32, BASE_DEC | BASE_UNIT_STRING, UNS(&units_byte_bytespsecond),
        0, NULL, HFILL } },
    { &hf_repeats, { "Repeated pieces", "mculink.ota.repeats", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_verified, { "Matches the announced", "mculink.ota.verified", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_sha256,
      { "SHA-256", "mculink.ota.sha256", FT_STRING, BASE_NONE, NULL, 0, "Only a whole image has one", HFILL } },
    { &hf_old_version,
      { "Version before the update", "mculink.ota.old_version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_new_version,
      { "Version after the update", "mculink.ota.new_version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
};

const decoder_table_t transfer_tree_table = { REGISTERS(fields), SUBTREES(&ett_transfer, &ett_pieces) };
