/* The packetizer: its packets hold every byte, and a reader of them finds the same frames.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "pcapng/packetizer.h"
#include "streams.h"
#include "wire/framer.h"
#include "wire/marks.h"

/* Reads packets as the dissector does. */
typedef struct {
    framer_t *framer;
    GByteArray *joined;
    GString *packets; /* each as length@time, with a bar for a break */
    guint64 frames;
    bool was_drained;
} reader_t;

static void
read_packet(void *data, const packet_t *packet, content_t content)
{
    reader_t *reader = data;
    guint64 frames_before = reader->frames;
    bool is_break = packet->marks & MARK_BREAK;
    span_t span;

    g_string_append_printf(reader->packets, "%zu@%d%s ", packet->length, (int)packet->time_ns, is_break ? "|" : "");
    g_byte_array_append(reader->joined, packet->bytes, (guint)packet->length);
    framer_feed(reader->framer, packet->bytes, packet->length);
    while (framer_next(reader->framer, is_break ? FRAMER_BREAK : FRAMER_EAGER, &span))
        reader->frames += span.kind == SPAN_FRAME;

    g_assert_cmpuint(reader->frames - frames_before, <=, 1);
    /* After a silence, a packet can be the rest of a frame, or only the escape of its checksum. */
    if (content == CONTENT_FRAME && reader->was_drained && packet->length > 1)
        g_assert_cmpuint(reader->frames - frames_before, ==, 1);
    reader->was_drained = framer_held(reader->framer).length == 0;
}

static packetizer_t *
reader_open(reader_t *reader)
{
    *reader = (reader_t){ framer_new(), g_byte_array_new(), g_string_new(NULL), 0, true };
    return packetizer_new(0, DIRECTION_UNKNOWN, read_packet, reader);
}

static void
reader_close(reader_t *reader, packetizer_t *packetizer)
{
    packetizer_free(packetizer);
    framer_free(reader->framer);
    g_byte_array_unref(reader->joined);
    g_string_free(reader->packets, TRUE);
}

/* Each read is followed by silence, and its time is its number. */
typedef struct {
    const char *name, *reads[4], *packets;
} example_t;

static const example_t examples[] = {
    { "two-frames-in-one-read", { "55aa00000000ff 55aa0001000000" }, "7@1 7@1" },
    { "slow-sender", { "55aa0000", "0000ff" }, "4@1 3@2" },
    { "false-header", { "55aa03070400 55aa00000000ff" }, "6@1| 7@1" },
    { "false-header-written-earlier", { "55aa03070400", "55aa00000000ff" }, "6@1 0@1| 7@2" },
    { "noise", { "0102", "03 55aa00000000ff" }, "2@1 1@2 7@2" },
    { "noise-like-a-header", { "0155 55aa00000000ff" }, "2@1| 7@1" },
    { "tail", { "55aa00000000ff 55aa0307000803" }, "7@1 7@1 0@1|" },
};

static void
test_example(const void *data)
{
    const example_t *example = data;
    reader_t reader;
    packetizer_t *packetizer = reader_open(&reader);

    for (int i = 0; example->reads[i]; i++) {
        g_autoptr(GByteArray) bytes = stream_from_hex(example->reads[i]);

        packetizer_feed(packetizer, bytes->data, bytes->len, i + 1);
        packetizer_idle(packetizer);
        g_assert_false(packetizer_has_unwritten(packetizer));
    }
    packetizer_break(packetizer, 0);
    g_assert_cmpstr(g_strchomp(reader.packets->str), ==, example->packets);
    reader_close(&reader, packetizer);
}

static void
test_reader_agrees(void)
{
    for (guint32 seed = 0; seed < 20000; seed++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
        g_autoptr(GByteArray) stream = stream_random(rand);
        reader_t reader;
        packetizer_t *packetizer = reader_open(&reader);

        for (guint fed = 0, piece; fed < stream->len; fed += piece) {
            piece = (guint)g_rand_int_range(rand, 1, 24);
            piece = MIN(piece, stream->len - fed);
            packetizer_feed(packetizer, stream->data + fed, piece, fed);
            if (g_rand_int_range(rand, 0, 4) == 0)
                packetizer_idle(packetizer);
        }
        packetizer_break(packetizer, 0);
        g_assert_cmpmem(reader.joined->data, reader.joined->len, stream->data, stream->len);
        g_assert_cmpuint(reader.frames, ==, packetizer_counts(packetizer)->frames);
        g_assert_cmpuint(framer_held(reader.framer).length, ==, 0);
        reader_close(&reader, packetizer);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(examples); i++) {
        g_autofree char *path = g_strconcat("/packetizer/", examples[i].name, NULL);

        g_test_add_data_func(path, &examples[i], test_example);
    }
    g_test_add_func("/packetizer/reader-agrees", test_reader_agrees);
    return g_test_run();
}
