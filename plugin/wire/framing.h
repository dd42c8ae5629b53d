/* The header shapes of both frame families, and how to read a frame once its ends are known.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    WIRE_MAX_LENGTH = 4096, /* a larger length field makes a header noise */
    WIRE_MAX_VERSION = 4,
    WIRE_SEQUENCED_VERSION = 2,
    WIRE_MAGIC_LENGTH = 2,
    WIRE_ESCAPED = 0xff, /* in a Gizwits frame, WIRE_ESCAPE follows this byte */
    WIRE_ESCAPE = 0x55,
};

typedef enum {
    FRAMING_TUYA,           /* 55 AA, version, command, length */
    FRAMING_TUYA_SEQUENCED, /* 55 AA 02, sequence, command, length */
    FRAMING_GIZWITS,        /* FF FF, length, command, sequence, flags */
    FRAMING_COUNT
} framing_id_t;

/* A big-endian header field. Its width is 0 in a shape that lacks it. */
typedef struct {
    uint8_t offset;
    uint8_t width;
} framing_field_t;

/* Offsets and lengths count unescaped bytes. */
typedef struct {
    uint8_t magic[WIRE_MAGIC_LENGTH];
    framing_field_t version, sequence, command, length, flags;
    uint8_t header_length;
    uint8_t length_overhead; /* what the length field counts besides the payload */
    uint8_t checksum_from;
    bool escaped;
} framing_t;

extern const framing_t framings[FRAMING_COUNT];

typedef struct {
    framing_id_t framing;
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
bool wire_parse(framing_id_t framing, const uint8_t *bytes, size_t length, wire_frame_t *frame);

/* The checksum that should follow `length` unescaped bytes of header and payload. */
uint8_t wire_checksum(framing_id_t framing, const uint8_t *bytes, size_t length);

/* Copies a Gizwits frame without its escapes and returns the new length. `out` needs `length` bytes.
 * Sets `bare` if an FF came without its escape. */
size_t wire_unescape(const uint8_t *bytes, size_t length, uint8_t *out, bool *bare);
