/* A framing says how frames are laid out on a wire: their header, checksum and escapes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    WIRE_MAX_LENGTH = 4096, /* of any framing's length field */
    WIRE_MAX_VERSION = 4,
    WIRE_MAGIC_LENGTH = 2,
    WIRE_ESCAPED = 0xff, /* in an escaped framing, WIRE_ESCAPE follows this byte */
    WIRE_ESCAPE = 0x55,
};

/* A big-endian header field of one or two bytes. Its width is 0 in a framing that lacks it. */
typedef struct {
    uint8_t offset;
    uint8_t width;
} framing_field_t;

/* Offsets and lengths count unescaped bytes. The checksum is one byte after the payload. */
typedef struct {
    const char *name; /* by which a dialect asks for it */
    uint8_t magic[WIRE_MAGIC_LENGTH];
    framing_field_t version, sequence, command, length, flags;
    uint8_t min_version, max_version; /* any other makes a header noise */
    uint16_t max_length;              /* and so does a larger length field */
    uint8_t header_length;
    uint8_t length_overhead; /* what the length field counts besides the payload */
    uint8_t checksum_from;   /* the checksum is the sum of the bytes from here on */
    uint8_t wake_zeros;      /* that a sender may put before a frame, to wake the receiver */
    bool escaped;
    bool is_rare; /* it gets only the headers that an earlier row, far more common, cannot use */
} framing_t;

/* All framings. The table ends with a row that has no name. */
extern const framing_t framings[];

/* NULL if there is none. */
const framing_t *framing_named(const char *name);

/* The first framing whose magic the bytes start with, even if they end inside it; or NULL. */
const framing_t *framing_by_magic(const uint8_t *bytes, size_t length);

/* Whether these bytes are the zeros that wake a receiver: in this framing, or in any if it is NULL. */
bool framing_is_wake_up(const framing_t *framing, const uint8_t *bytes, size_t length);

typedef struct {
    const framing_t *framing;
    uint8_t version;
    uint8_t command;
    uint16_t sequence;
    uint16_t flags;
    uint16_t declared_length; /* of the payload */
    uint16_t length;          /* less than declared in a frame that was cut short */
    const uint8_t *payload;   /* borrowed from the bytes that were parsed */
} wire_frame_t;

uint16_t framing_field_value(framing_field_t field, const uint8_t *header);

/* Reads unescaped bytes. Fails if they end inside the header. */
bool wire_parse(const framing_t *framing, const uint8_t *bytes, size_t length, wire_frame_t *frame);

/* The checksum that should follow `length` unescaped bytes of header and payload. */
uint8_t wire_checksum(const framing_t *framing, const uint8_t *bytes, size_t length);

/* Copies a frame without its escapes and returns the new length. `out` needs `length` bytes.
 * Sets `bare` if an FF came without its escape. */
size_t wire_unescape(const uint8_t *bytes, size_t length, uint8_t *out, bool *bare);
