/* A framing says how frames are laid out on a wire: their header, checksum and escapes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "wire/framing.h"

#include <glib.h>

/* Where two rows claim one header, a frame that is valid in neither counts as a damaged one of the earlier row. */
const framing_t framings[] = {
    { .name = "tuya_zigbee",
      .magic = { 0x55, 0xaa },
      .version = { .offset = 2, .width = 1 },
      .sequence = { .offset = 3, .width = 2 },
      .command = { .offset = 5, .width = 1 },
      .length = { .offset = 6, .width = 2 },
      .min_version = 2,
      .max_version = 2,
      .max_length = WIRE_MAX_LENGTH,
      .header_length = 8 },
    { .name = "tuya",
      .magic = { 0x55, 0xaa },
      .version = { .offset = 2, .width = 1 },
      .command = { .offset = 3, .width = 1 },
      .length = { .offset = 4, .width = 2 },
      .max_version = WIRE_MAX_VERSION,
      .max_length = WIRE_MAX_LENGTH,
      .header_length = 6 },
    { .name = "tuya_zigbee_lock",
      .magic = { 0x55, 0xaa },
      .version = { .offset = 2, .width = 1 },
      .sequence = { .offset = 3, .width = 2 },
      .command = { .offset = 5, .width = 1 },
      .length = { .offset = 6, .width = 2 },
      .min_version = 3,
      .max_version = 3,
      .max_length = 255,
      .header_length = 8,
      .wake_zeros = 7,
      .is_rare = true },
    { .name = "gizwits",
      .magic = { 0xff, 0xff },
      .length = { .offset = 2, .width = 2 },
      .command = { .offset = 4, .width = 1 },
      .sequence = { .offset = 5, .width = 1 },
      .flags = { .offset = 6, .width = 2 },
      .max_length = WIRE_MAX_LENGTH,
      .header_length = 8,
      .length_overhead = 5,
      .checksum_from = WIRE_MAGIC_LENGTH,
      .escaped = true },
    { 0 },
};

const framing_t *
framing_named(const char *name)
{
    for (const framing_t *framing = framings; framing->name; framing++) {
        if (g_strcmp0(framing->name, name) == 0)
            return framing;
    }
    return NULL;
}

const framing_t *
framing_by_magic(const uint8_t *bytes, size_t length)
{
    for (const framing_t *framing = framings; length > 0 && framing->name; framing++) {
        if (bytes[0] == framing->magic[0] && (length == 1 || bytes[1] == framing->magic[1]))
            return framing;
    }
    return NULL;
}

bool
framing_is_wake_up(const framing_t *framing, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] != 0)
            return false;
    }
    for (const framing_t *row = framings; row->name; row++) {
        if (row->wake_zeros == length && (!framing || row == framing))
            return true;
    }
    return false;
}

uint16_t
framing_field_value(framing_field_t field, const uint8_t *header)
{
    const uint8_t *bytes = header + field.offset;

    if (field.width == 2)
        return (uint16_t)(bytes[0] << 8 | bytes[1]);
    return field.width ? bytes[0] : 0;
}

bool
wire_parse(const framing_t *framing, const uint8_t *bytes, size_t length, wire_frame_t *frame)
{
    if (length < framing->header_length)
        return false;

    uint16_t declared = framing_field_value(framing->length, bytes) - framing->length_overhead;
    *frame = (wire_frame_t){
        .framing = framing,
        .version = (uint8_t)framing_field_value(framing->version, bytes),
        .command = (uint8_t)framing_field_value(framing->command, bytes),
        .sequence = framing_field_value(framing->sequence, bytes),
        .flags = framing_field_value(framing->flags, bytes),
        .declared_length = declared,
        .length = (uint16_t)MIN(declared, length - framing->header_length),
        .payload = bytes + framing->header_length,
    };
    return true;
}

uint8_t
wire_checksum(const framing_t *framing, const uint8_t *bytes, size_t length)
{
    uint8_t sum = 0;

    for (size_t i = framing->checksum_from; i < length; i++)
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
