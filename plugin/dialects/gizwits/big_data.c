/* Big data: the messages with which either side sends firmware or a file.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/gizwits/decoders.h"

#include "payloads/ota.h"
#include "support/text.h"

enum {
    MD5_DIGITS = 32,
    DEFAULT_PIECE_SIZE = 256,
};

static int hf_hex_flag = -1;
static int hf_last_flag = -1;
static int hf_md5_length = -1;
static int hf_piece_size = -1;
static int hf_piece_number = -1;
static int hf_piece_count = -1;
static int hf_hex_line = -1;

/* Returns NULL for one that cannot be checked, which is no reason to doubt the image. */
static const char *
read_md5(payload_t *payload)
{
    int length = (int)payload_number_tree_only(payload, hf_md5_length);
    const char *md5 = payload_text_tree_only(payload, hf_ota_md5, length);

    if (strlen(md5) == MD5_DIGITS && strspn(md5, "0123456789abcdefABCDEF") == MD5_DIGITS)
        return md5;
    if (length > 0 && !payload->stopped)
        payload_fault(payload, FAULT_BAD_VALUE, "The MD5 should be %d hex digits, and is not checked", MD5_DIGITS);
    return NULL;
}

void
gizwits_big_data_offer(payload_t *payload)
{
    decode_ota_start(payload);

    transfer_message_t *start = payload_transfer(payload, TRANSFER_START);

    start->digests[DIGEST_MD5] = read_md5(payload);
}

void
gizwits_big_data_ready(payload_t *payload)
{
    bool is_hex = gizwits_flag(payload, hf_hex_flag);

    const char *md5 = read_md5(payload);
    uint32_t size = payload_number_tree_only(payload, hf_piece_size);
    if (payload->stopped)
        return;

    transfer_message_t *agreement = payload_transfer(payload, TRANSFER_AGREE);
    agreement->digests[DIGEST_MD5] = md5;
    if (is_hex) {
        payload_append_info(payload, "HEX lines");
        return;
    }
    if (size == 0)
        proto_item_append_text(payload->item, " (means %d)", DEFAULT_PIECE_SIZE);
    agreement->piece_size = size ? size : DEFAULT_PIECE_SIZE;
    payload_append_info(payload, "%u-byte pieces", agreement->piece_size);
}

/* Lines differ in length, and their number may wrap. */
static transfer_message_t *
read_hex_line(payload_t *payload, uint32_t number)
{
    int length = payload_remaining(payload);

    payload_append_info(payload, "line %u", number);
    if (payload->tree)
        text_add_item(payload->tree, hf_hex_line, payload->tvb, payload_tvb_offset(payload, payload->offset), length,
                      text_from_utf8(payload->pool, payload_bytes(payload), (size_t)length));

    transfer_message_t *piece = payload_ota_piece(payload, length);
    piece->placement = PLACE_IN_SEQUENCE;
    piece->is_text = true;
    return piece;
}

static transfer_message_t *
read_binary_piece(payload_t *payload, uint32_t number, uint32_t count)
{
    if (number == 0)
        payload_fault(payload, FAULT_BAD_VALUE, "Piece 0 has no place in the image: pieces count from 1");
    else if (count > 0 && number > count)
        payload_fault(payload, FAULT_BAD_VALUE, "Piece %u is past the total of %u", number, count);
    payload_append_info(payload, "%u of %u", number, count);

    transfer_message_t *piece = payload_ota_piece(payload, payload_remaining(payload));
    piece->step = number > 0 ? TRANSFER_DATA : TRANSFER_NO_STEP;
    piece->placement = PLACE_AT_INDEX;
    /* Firmware does not set the flag that the specification asks for. */
    piece->is_last = number == count;
    return piece;
}

void
gizwits_big_data_piece(payload_t *payload)
{
    bool is_hex = gizwits_flag(payload, hf_hex_flag);
    bool is_last = gizwits_flag(payload, hf_last_flag);
    uint32_t number = payload_number_tree_only(payload, hf_piece_number);
    uint32_t count = payload_number_tree_only(payload, hf_piece_count);

    if (payload->stopped)
        return;

    transfer_message_t *piece = is_hex ? read_hex_line(payload, number) : read_binary_piece(payload, number, count);
    piece->position = (uint16_t)(number - 1);
    piece->is_last |= is_last;
}

void
gizwits_big_data_sender_cancels(payload_t *payload)
{
    payload_transfer(payload, TRANSFER_CANCEL);
}

void
gizwits_big_data_receiver_cancels(payload_t *payload)
{
    payload_transfer(payload, TRANSFER_CANCEL)->from_receiver = true;
}

static hf_register_info fields[] = {
    { &hf_hex_flag,
      { "One HEX line a piece", "mculink.gizwits.flags.hex", FT_BOOLEAN, 16, TFS(&tfs_yes_no), 0x0001, NULL, HFILL } },
    { &hf_last_flag,
      { "Marked as the last piece", "mculink.gizwits.flags.last", FT_BOOLEAN, 16, TFS(&tfs_yes_no), 0x0002, NULL,
        HFILL } },
    { &hf_md5_length, { "MD5 length", "mculink.gizwits.md5_length", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_piece_size,
      { "Piece size", "mculink.gizwits.piece.size", FT_UINT16, BASE_DEC | BASE_UNIT_STRING, UNS(&units_byte_bytes), 0,
        "Not used for HEX lines", HFILL } },
    { &hf_piece_number,
      { "Piece number", "mculink.gizwits.piece.number", FT_UINT16, BASE_DEC, NULL, 0, "From 1", HFILL } },
    { &hf_piece_count,
      { "Total pieces", "mculink.gizwits.piece.total", FT_UINT16, BASE_DEC, NULL, 0, "0 for HEX lines", HFILL } },
    { &hf_hex_line, { "HEX line", "mculink.gizwits.piece.line", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
};

const decoder_table_t gizwits_big_data_table = { REGISTERS(fields) };
