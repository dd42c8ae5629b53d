/* Byte streams for the unit tests: from hex, or seeded and hostile.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "streams.h"

#include "wire/framing.h"

static void
append(GByteArray *stream, int value)
{
    guint8 byte = (guint8)value;

    g_byte_array_append(stream, &byte, 1);
}

GByteArray *
stream_from_hex(const char *hex)
{
    GByteArray *stream = g_byte_array_new();

    while (*hex) {
        if (*hex != ' ') {
            append(stream, g_ascii_xdigit_value(hex[0]) << 4 | g_ascii_xdigit_value(hex[1]));
            hex++;
        }
        hex++;
    }
    return stream;
}

static int
tempting_byte(GRand *rand)
{
    static const guint8 bytes[] = { 0x55, 0xaa, 0xff, 0xff, 0x00, 0x00, 0x02, 0x03, 0x05 };

    if (g_rand_int_range(rand, 0, 4) == 0)
        return g_rand_int_range(rand, 0, 256);
    return bytes[g_rand_int_range(rand, 0, G_N_ELEMENTS(bytes))];
}

static void
append_frame(GByteArray *stream, GRand *rand)
{
    static const char *const names[] = { "tuya", "tuya_zigbee", "gizwits" };
    const framing_t *framing = framing_named(names[g_rand_int_range(rand, 0, G_N_ELEMENTS(names))]);
    int payload_length = g_rand_int_range(rand, 0, 24);
    int length = framing->header_length + payload_length;
    guint8 frame[64] = { framing->magic[0], framing->magic[1] };

    for (int i = WIRE_MAGIC_LENGTH; i < length; i++)
        frame[i] = (guint8)tempting_byte(rand);
    if (framing->version.width)
        frame[framing->version.offset] = MIN(framing->max_version, 3);
    frame[framing->length.offset] = 0;
    frame[framing->length.offset + 1] = (guint8)(payload_length + framing->length_overhead);
    frame[length] = wire_checksum(framing, frame, (size_t)length);

    for (int i = 0; i <= length; i++) {
        append(stream, frame[i]);
        if (framing->escaped && i >= WIRE_MAGIC_LENGTH && frame[i] == WIRE_ESCAPED)
            append(stream, WIRE_ESCAPE);
    }
}

GByteArray *
stream_random(GRand *rand)
{
    GByteArray *stream = g_byte_array_new();

    for (int parts = g_rand_int_range(rand, 1, 40); parts > 0; parts--) {
        int fate = g_rand_int_range(rand, 0, 8);

        append_frame(stream, rand);
        if (fate == 0)
            stream->data[stream->len - 1]++;
        else if (fate == 1)
            g_byte_array_set_size(stream, stream->len - (guint)g_rand_int_range(rand, 1, 7));
        for (int noise = fate == 2 ? g_rand_int_range(rand, 1, 12) : 0; noise > 0; noise--)
            append(stream, tempting_byte(rand));
    }
    return stream;
}
