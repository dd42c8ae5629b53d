/* The header shapes of both frame families, and how to read a frame once its ends are known.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "wire/framing.h"

#include <glib.h>

const framing_t framings[FRAMING_COUNT] = {
    [FRAMING_TUYA] = { .magic = { 0x55, 0xaa },
                       .version = { .offset = 2, .width = 1 },
                       .command = { .offset = 3, .width = 1 },
                       .length = { .offset = 4, .width = 2 },
                       .header_length = 6 },
    [FRAMING_TUYA_SEQUENCED] = { .magic = { 0x55, 0xaa },
                                 .version = { .offset = 2, .width = 1 },
                                 .sequence = { .offset = 3, .width = 2 },
                                 .command = { .offset = 5, .width = 1 },
                                 .length = { .offset = 6, .width = 2 },
                                 .header_length = 8 },
    [FRAMING_GIZWITS] = { .magic = { 0xff, 0xff },
                          .length = { .offset = 2, .width = 2 },
                          .command = { .offset = 4, .width = 1 },
                          .sequence = { .offset = 5, .width = 1 },
                          .flags = { .offset = 6, .width = 2 },
                          .header_length = 8,
                          .length_overhead = 5,
                          .checksum_from = WIRE_MAGIC_LENGTH,
                          .escaped = true },
};

uint16_t
framing_field_value(framing_field_t field, const uint8_t *header)
{
    unsigned value = 0;

    for (unsigned i = 0; i < field.width; i++)
        value = value << 8 | header[field.offset + i];
    return (uint16_t)value;
}

bool
wire_parse(framing_id_t framing, const uint8_t *bytes, size_t length, wire_frame_t *frame)
{
    const framing_t *layout = &framings[framing];

    if (length < layout->header_length)
        return false;

    uint16_t declared = framing_field_value(layout->length, bytes) - layout->length_overhead;
    *frame = (wire_frame_t){
        .framing = framing,
        .version = (uint8_t)framing_field_value(layout->version, bytes),
        .command = (uint8_t)framing_field_value(layout->command, bytes),
        .sequence = framing_field_value(layout->sequence, bytes),
        .flags = framing_field_value(layout->flags, bytes),
        .declared_length = declared,
        .length = (uint16_t)MIN(declared, length - layout->header_length),
        .payload = bytes + layout->header_length,
    };
    return true;
}

uint8_t
wire_checksum(framing_id_t framing, const uint8_t *bytes, size_t length)
{
    uint8_t sum = 0;

    for (size_t i = framings[framing].checksum_from; i < length; i++)
        sum += bytes[i];
    return sum;
}

size_t
wire_unescape(const uint8_t *bytes, size_t length, uint8_t *out, bool *bare)
{
    size_t written = 0;

    *bare = false;
    for (size_t i = 0; i < length; i++) {
        out[written++] = bytes[i];
        if (i < WIRE_MAGIC_LENGTH || bytes[i] != WIRE_ESCAPED)
            continue;
        if (i + 1 < length && bytes[i + 1] == WIRE_ESCAPE)
            i++;
        else
            *bare = true;
    }
    return written;
}
