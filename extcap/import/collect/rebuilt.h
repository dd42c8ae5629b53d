/* Builds frames from the fields that a logger prints in place of the bytes, and compares them with true ones.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/collect/piece.h"
#include "wire/framing.h"

enum {
    REBUILT_HEADER_LENGTH = 6,
    REBUILT_MAX_LENGTH = REBUILT_HEADER_LENGTH + WIRE_MAX_LENGTH + 1,
};

/* A frame with Tuya's header. */
typedef struct {
    uint8_t version, command;
    const uint8_t *payload;
    size_t printed, length; /* of the payload; the frame is cut if less was printed */
} rebuilt_fields_t;

/* Writes the frame to `buffer`, which needs REBUILT_MAX_LENGTH bytes, and sets the entry's bytes, content and marks. */
void rebuilt_fill(log_packet_t *entry, uint8_t *buffer, const rebuilt_fields_t *fields);

/* Gives a cut frame its whole payload. Fails if that does not start with what the frame has. */
bool rebuilt_complete(log_packet_t *entry, uint8_t *buffer, const uint8_t *payload, size_t length);

/* Whether a logger that prints the bytes themselves would know better. */
bool rebuilt_is(const log_packet_t *entry);

/* Whether either is a rebuilt frame that tells part of the other. */
bool rebuilt_is_same_frame(const log_packet_t *one, const log_packet_t *other);
