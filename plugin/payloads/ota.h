/* The messages of a transfer that the 55 AA dialects share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

enum {
    OTA_PIECE_REPLY_MS = 5000 /* the MCU may have to erase its flash memory first */
};

extern int hf_ota_size;
extern int hf_ota_offset;
extern int hf_ota_channel;
extern int hf_ota_md5;   /* a string of hex digits */
extern int hf_ota_crc32; /* a number */

/* Where a decoder describes this frame's part in a transfer. TRANSFER_NO_STEP keeps the step that it
 * has. During display, nobody reads the result. */
transfer_message_t *payload_transfer(payload_t *payload, transfer_step_t step);

/* Reads `length` bytes as a piece of the image. The caller says where it belongs. */
transfer_message_t *payload_ota_piece(payload_t *payload, int length);

/* Reads a result. One that is no success gets FAULT_OTA_FAILED, as `sentence` and the result's meaning.
 * Returns whether all is well. */
bool payload_ota_result(payload_t *payload, int hf, const char *sentence);

void decode_ota_start(payload_t *payload); /* a size */
void decode_ota_agree(payload_t *payload); /* a code for the piece size, which may be missing */
void decode_ota_data(payload_t *payload);  /* an offset and a piece; the offset alone ends it */

extern const decoder_table_t ota_table;
