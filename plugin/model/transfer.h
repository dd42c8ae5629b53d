/* A transfer of firmware or a file: the messages that dialects map to, and the result.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/image.h"

enum {
    TRANSFER_MAX_SIZE = 64 * 1024 * 1024
};

typedef enum {
    TRANSFER_NO_STEP,
    TRANSFER_START,
    TRANSFER_AGREE, /* the receiver names the piece size or the offset to resume from */
    TRANSFER_DATA,
    TRANSFER_END,
    TRANSFER_CANCEL,
} transfer_step_t;

typedef enum {
    PLACE_AT_OFFSET,   /* `position` counts bytes */
    PLACE_AT_INDEX,    /* `position` counts pieces of the agreed size, from 0 */
    PLACE_IN_SEQUENCE, /* `position` counts pieces of any size, from 0; it wraps at 65,536 */
} placement_t;

typedef enum {
    DIGEST_MD5,
    DIGEST_CRC32,
    DIGEST_SUM, /* of all bytes, in 32 bits */
    DIGEST_COUNT
} digest_kind_t;

/* What one frame says about a transfer. Members that it does not speak of stay 0. */
typedef struct {
    transfer_step_t step;
    bool is_file;       /* other than firmware; the two may run at once. Set it in every step. */
    bool from_receiver; /* of the data; TRANSFER_AGREE implies it, unless it is a proposal */

    /* TRANSFER_START */
    uint32_t size;
    bool has_channel;
    uint8_t channel;
    const char *digests[DIGEST_COUNT]; /* hex digits; TRANSFER_AGREE may repeat them */
    bool may_resume;                   /* an incomplete transfer with the same MD5 goes on, at the agreed offset */

    /* TRANSFER_AGREE */
    uint32_t piece_size;
    uint32_t resume_offset;
    bool is_proposal; /* by the sender of the data; it stands if the capture lacks the answer */

    /* TRANSFER_DATA */
    placement_t placement;
    uint32_t position;
    const uint8_t *data;
    uint32_t length;
    bool is_last;
    bool is_text; /* a line of Intel HEX; the last piece, not the announced size, ends the image */
} transfer_message_t;

typedef struct {
    uint32_t frame;
    uint32_t offset, length;
} transfer_piece_t;

/* All of it has file scope. It changes during the first pass only. */
typedef struct {
    const char *dialect_name;
    bool is_file, is_text, has_channel;
    uint8_t channel;
    uint32_t size; /* 0 while it is not known */
    uint32_t repeats;
    uint32_t first_frame;
    const struct transfer_note *last_note; /* of its latest message */
    uint32_t completed_in;                 /* the frame, or 0 */
    int64_t duration_ns;                   /* negative without true times */
    bool is_open;                          /* nothing has completed, ended or replaced it */
    bool is_suspect;                       /* pieces disagree, or a digest does */
    const char *sha256;                    /* of a whole image that is not suspect */
    const char *verified;                  /* the announced digests that match, or NULL */
    wmem_array_t *pieces;                  /* of transfer_piece_t, without repeats */
    image_t *image;
} transfer_t;

/* One frame's part in a transfer. */
typedef struct transfer_note {
    const transfer_t *transfer;
    uint32_t offset;  /* of its data */
    uint32_t reached; /* where its data ends */
    uint32_t size;    /* as known then */
    bool has_data, has_offset, is_repeat;
    bool completes;
    bool withdraws;                        /* the image had passed for whole, and this piece puts it in doubt */
    const transfer_t *closes;              /* an incomplete transfer that ends here, or NULL */
    const char *old_version, *new_version; /* in the product info after an update */
} transfer_note_t;

/* Whether the transfer is still open, and this is the last that was heard of it. */
static inline bool
transfer_stops_at(const transfer_note_t *note)
{
    return note->transfer->is_open && note->transfer->last_note == note;
}

/* "512 of 1300 bytes" */
const char *transfer_progress_text(wmem_allocator_t *pool, const transfer_t *transfer);
const char *transfer_unfinished_text(wmem_allocator_t *pool, const transfer_t *transfer);
