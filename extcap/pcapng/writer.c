/* Writes UART bytes as exported PDUs in a pcapng stream; see docs/capture-format.md.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "pcapng/writer.h"

#include <errno.h>

#include "pcapng/spool.h"
#include "platform/platform.h"
#include "wire/marks.h"

enum {
    BLOCK_SECTION = 0x0a0d0d0a,
    BLOCK_INTERFACE = 1,
    BLOCK_PACKET = 6,
    BYTE_ORDER_MAGIC = 0x1a2b3c4d,

    OPTION_END = 0,
    OPTION_COMMENT = 1,
    OPTION_APPLICATION = 4,
    OPTION_INTERFACE_NAME = 2,
    OPTION_INTERFACE_DESCRIPTION = 3,
    OPTION_TIME_RESOLUTION = 9,
    OPTION_PACKET_FLAGS = 2,

    LINKTYPE_EXPORTED_PDU = 252,
    PDU_TAG_DISSECTOR_NAME = 12,
    NANOSECOND_DIGITS = 9,
    SNAP_LENGTH = 262144,
    FLUSH_THRESHOLD = 65536,
};

/* GString serves as a byte buffer here, since it appends without a call for each byte. */
struct writer {
    FILE *file;
    GString *blocks; /* whole blocks only, so that a kill between writes leaves a readable file */
    GString *pdu_tags;
    uint32_t interface_count;
    int64_t last_time_ns;
    spool_t *spool; /* or NULL */
    int error;
    size_t torn_length;
};

static void
put(GString *out, const void *bytes, size_t length)
{
    g_string_append_len(out, bytes, (gssize)length);
}

static void
pad(GString *out)
{
    put(out, "\0\0\0", -out->len % 4);
}

static void
put_option(GString *out, uint16_t code, const void *value, size_t length)
{
    uint16_t header[] = { code, (uint16_t)MIN(length, UINT16_MAX) };

    put(out, header, sizeof header);
    put(out, value, header[1]);
    pad(out);
}

static void
put_text_option(GString *out, uint16_t code, const char *text)
{
    char *valid = g_utf8_make_valid(text, -1);

    put_option(out, code, valid, strlen(valid));
    g_free(valid);
}

static void
put_marks(GString *out, uint16_t code, unsigned marks, const char *note)
{
    if (marks) {
        char *text = marks_format(marks, note);

        put_text_option(out, code, text);
        g_free(text);
    } else if (note) {
        put_text_option(out, code, note);
    }
}

static size_t
begin_block(writer_t *writer, uint32_t type)
{
    size_t start = writer->blocks->len;
    uint32_t header[] = { type, 0 };

    put(writer->blocks, header, sizeof header);
    return start;
}

static void
end_block(writer_t *writer, size_t start)
{
    uint32_t trailer[] = { OPTION_END, (uint32_t)(writer->blocks->len - start + 2 * sizeof(uint32_t)) };

    put(writer->blocks, trailer, sizeof trailer);
    memcpy(writer->blocks->str + start + sizeof(uint32_t), &trailer[1], sizeof(uint32_t));
    if (writer->blocks->len >= FLUSH_THRESHOLD)
        writer_flush(writer);
}

/* Unlike pcapng's own fields, these tags are big-endian, and their length includes the padding. */
static GString *
pdu_tags_new(const char *dialect)
{
    GString *tags = g_string_new(NULL);

    g_string_printf(tags, "mculink%s%s", dialect ? "." : "", dialect ? dialect : "");
    pad(tags);

    uint16_t header[] = { GUINT16_TO_BE(PDU_TAG_DISSECTOR_NAME), GUINT16_TO_BE(tags->len) };
    g_string_prepend_len(tags, (const char *)header, sizeof header);
    put(tags, "\0\0\0\0", 4);
    return tags;
}

writer_t *
writer_new(FILE *file, const char *dialect)
{
    static const struct {
        uint32_t magic;
        uint16_t major, minor;
        int64_t length;
    } section = { .magic = BYTE_ORDER_MAGIC, .major = 1, .length = -1 };
    writer_t *writer = g_new0(writer_t, 1);

    writer->file = file;
    writer->blocks = g_string_new(NULL);
    writer->pdu_tags = pdu_tags_new(dialect);

    size_t start = begin_block(writer, BLOCK_SECTION);
    put(writer->blocks, &section, sizeof section);
    put_text_option(writer->blocks, OPTION_APPLICATION, "mculink " MCULINK_VERSION);
    end_block(writer, start);
    return writer;
}

void
writer_free(writer_t *writer)
{
    if (!writer)
        return;
    g_string_free(writer->blocks, TRUE);
    g_string_free(writer->pdu_tags, TRUE);
    g_free(writer);
}

uint32_t
writer_add_interface(writer_t *writer, const char *name, unsigned marks, const char *note)
{
    static const struct {
        uint16_t link_type, reserved;
        uint32_t snap_length;
    } header = { .link_type = LINKTYPE_EXPORTED_PDU, .snap_length = SNAP_LENGTH };
    static const uint8_t resolution = NANOSECOND_DIGITS;
    size_t start = begin_block(writer, BLOCK_INTERFACE);

    put(writer->blocks, &header, sizeof header);
    put_text_option(writer->blocks, OPTION_INTERFACE_NAME, name);
    put_marks(writer->blocks, OPTION_INTERFACE_DESCRIPTION, marks, note);
    put_option(writer->blocks, OPTION_TIME_RESOLUTION, &resolution, sizeof resolution);
    end_block(writer, start);
    return writer->interface_count++;
}

void
writer_add_packet(writer_t *writer, const packet_t *packet)
{
    writer->last_time_ns = MAX(writer->last_time_ns, packet->time_ns);

    uint64_t time = (uint64_t)writer->last_time_ns;
    uint32_t length = (uint32_t)(writer->pdu_tags->len + packet->length);
    uint32_t header[] = { packet->interface_id, (uint32_t)(time >> 32), (uint32_t)time, length, length };
    uint32_t flags = packet->direction;
    size_t start = begin_block(writer, BLOCK_PACKET);

    put(writer->blocks, header, sizeof header);
    put(writer->blocks, writer->pdu_tags->str, writer->pdu_tags->len);
    put(writer->blocks, packet->bytes, packet->length);
    pad(writer->blocks);
    if (flags)
        put_option(writer->blocks, OPTION_PACKET_FLAGS, &flags, sizeof flags);
    put_marks(writer->blocks, OPTION_COMMENT, packet->marks, packet->note);
    end_block(writer, start);
}

static size_t
length_past_whole_blocks(const GString *blocks, size_t written)
{
    uint32_t length;

    for (size_t start = 0; start < written; start += length) {
        memcpy(&length, blocks->str + start + sizeof(uint32_t), sizeof length);
        if (start + length > written)
            return written - start;
    }
    return 0;
}

/* With a spool, this runs in its thread, and is alone in using the file and `torn_length`. */
static int
write_blocks(void *data, const GString *blocks)
{
    writer_t *writer = data;

    errno = 0;

    size_t written = fwrite(blocks->str, 1, blocks->len, writer->file);
    if (written == blocks->len && fflush(writer->file) == 0)
        return 0;
    writer->torn_length = length_past_whole_blocks(blocks, written);
    return platform_output_error();
}

void
writer_spool(writer_t *writer)
{
    writer->spool = spool_new(write_blocks, writer);
}

size_t
writer_backlog(const writer_t *writer)
{
    return writer->spool ? spool_backlog(writer->spool) : 0;
}

int
writer_flush(writer_t *writer)
{
    if (!writer->error && writer->spool)
        writer->error = spool_add(writer->spool, writer->blocks);
    else if (!writer->error && writer->blocks->len > 0)
        writer->error = write_blocks(writer, writer->blocks);
    g_string_truncate(writer->blocks, 0);
    return writer->error;
}

int
writer_finish(writer_t *writer, size_t *torn_length)
{
    writer_flush(writer);
    if (writer->spool)
        writer->error = spool_finish(g_steal_pointer(&writer->spool));
    *torn_length = writer->torn_length;
    return writer->error;
}
