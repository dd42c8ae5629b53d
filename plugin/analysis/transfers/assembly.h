/* Puts one transfer's pieces together, and judges whether the image is whole.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/context.h"

typedef struct {
    transfer_t transfer;
    sender_t origin;
    int64_t start_time_ns;
    const char *digests[DIGEST_COUNT];

    uint32_t piece_size;            /* or 0 */
    uint32_t next_offset;           /* past the furthest piece */
    uint16_t next_number;           /* the number that the next PLACE_IN_SEQUENCE piece should have */
    wmem_array_t *sequence_offsets; /* of uint32_t: where each of those went, for one that is sent again */
    uint32_t first_offset;          /* at which the capture's first piece belongs, if the transfer is a resumed one */
    uint32_t last_position;         /* of the latest piece while it was open */
    bool has_start, has_data;
    bool is_resuming; /* from a repeated start to the next piece */
    bool has_hole;    /* pieces are missing whose size is unknown, so it can never be whole */
    bool is_too_large;
    bool is_over; /* ended or cancelled */
} assembly_t;

/* From a TRANSFER_START, or from a piece whose start the capture lacks. */
assembly_t *assembly_new(const frame_context_t *context, sender_t origin);

/* Whether this TRANSFER_START goes on with the assembly. If so, the next agreement says where. */
bool assembly_resumes(assembly_t *assembly, const transfer_message_t *start);

void assembly_agree(assembly_t *assembly, const frame_context_t *context, const transfer_note_t *note);

/* Whether a piece is of this transfer, and not of another whose start the capture lacks. */
bool assembly_owns_piece(const assembly_t *assembly, const frame_context_t *context);
void assembly_add_piece(assembly_t *assembly, const frame_context_t *context, transfer_note_t *note);

/* The sender says that it has sent everything. */
void assembly_end(assembly_t *assembly, const frame_context_t *context, transfer_note_t *note);
