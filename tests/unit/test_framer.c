/* The framer against the rules of docs/capture-format.md.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "streams.h"
#include "wire/framer.h"

#define HEARTBEAT "55aa00000000ff"
#define GIZWITS_HEARTBEAT "ffff00050736000042"

static const char kind_letters[] = {
    [SPAN_NOISE] = 'n',       [SPAN_FRAME] = 'F',     [SPAN_BAD_CHECKSUM] = 'B',
    [SPAN_INTERRUPTED] = 'I', [SPAN_ABANDONED] = 'A', [SPAN_LATE_ESCAPE] = 'e',
};

/* Spans are written as a letter and a length; a bar stands for the break at the end of the input. */
typedef struct {
    const char *name, *hex, *spans;
} example_t;

static const example_t examples[] = {
    { "one-frame", HEARTBEAT, "F7 |" },
    { "noise-around", "0011" HEARTBEAT "22", "n2 F7 n1 |" },
    { "version-too-high", "55aa0500000004", "n7 |" },
    { "length-too-high", "55aa00001001" HEARTBEAT, "n6 F7 |" },
    { "longest-length-waits", "55aa00001000" HEARTBEAT, "| A6 F7" },
    { "frame-in-payload", "55aa000b0007" HEARTBEAT "0f", "F14 |" },
    { "bad-checksum", "55aa00000000fe" HEARTBEAT, "B7 F7 |" },
    { "frame-starts-inside", "55aa030700080302" HEARTBEAT HEARTBEAT, "I8 F7 F7 |" },
    { "frame-ends-beyond", "55aa030700040302" HEARTBEAT, "I8 F7 |" },
    { "frame-starts-in-header", "55aa0355aa0000000000ff" HEARTBEAT, "n3 B7 n1 F7 |" },
    { "unfinished-tail", HEARTBEAT "55aa030700080302", "F7 | A8" },
    { "half-a-header", HEARTBEAT "55aa03", "F7 | n3" },
    { "zigbee", "55aa0200120600080202000400 0000d700", "F17 |" },
    { "version-two-short-header", "55aa020000010103", "F8 |" },
    { "zigbee-lock", "55aa0355aa00000001 55aa030007040001000e", "F9 F10 |" },
    { "zigbee-lock-from-sequence-zero", "55aa03000000000002", "F9 |" },
    /* With the noise after it, the second is also a right frame of 15 bytes in the common framing. */
    { "zigbee-lock-beats-longer-chance-frame", "55aa03000000000002 55aa0300000800000a 000000000014", "F9 F9 n6 |" },
    { "zigbee-lock-after-ordinary-frame", "55aa030000010104 55aa03000000000002", "F8 B7 n2 |" },
    { "gizwits", GIZWITS_HEARTBEAT, "F9 |" },
    { "gizwits-after-idle-bytes", "ffff" GIZWITS_HEARTBEAT, "n2 F9 |" },
    { "gizwits-escapes", "ffff000a0303000001ff55ff55000110", "F16 |" },
    { "gizwits-escaped-checksum", "ffff000506f40000ff55", "F10 |" },
    { "gizwits-bare-checksum", "ffff000506f40000ff" GIZWITS_HEARTBEAT, "F9 F9 |" },
    { "gizwits-bare-sequence", "ffff000506ff00000a", "F9 |" },
    { "gizwits-new-header", "ffff00280565000004" GIZWITS_HEARTBEAT, "A9 F9 |" },
    { "gizwits-length-too-low", "ffff00040736000041", "n9 |" },
};

static void
describe_spans(framer_t *framer, framer_mode_t mode, GString *text)
{
    span_t span;

    while (framer_next(framer, mode, &span))
        g_string_append_printf(text, "%c%zu ", kind_letters[span.kind], span.length);
}

static void
test_example(const void *data)
{
    const example_t *example = data;
    g_autoptr(GByteArray) stream = stream_from_hex(example->hex);
    g_autoptr(GString) text = g_string_new(NULL);
    framer_t *framer = framer_new();

    framer_feed(framer, stream->data, stream->len);
    describe_spans(framer, FRAMER_EAGER, text);
    g_string_append(text, "| ");
    describe_spans(framer, FRAMER_BREAK, text);
    g_assert_cmpstr(g_strchomp(text->str), ==, example->spans);
    framer_free(framer);
}

static void
test_late_escape(void)
{
    g_autoptr(GByteArray) stream = stream_from_hex("ffff000506f40000ff 55");
    g_autoptr(GString) text = g_string_new(NULL);
    framer_t *framer = framer_new();

    framer_feed(framer, stream->data, stream->len - 1);
    describe_spans(framer, FRAMER_EAGER, text);
    framer_feed(framer, stream->data + stream->len - 1, 1);
    describe_spans(framer, FRAMER_EAGER, text);
    g_assert_cmpstr(text->str, ==, "F9 e1 ");
    framer_free(framer);
}

/* Feeds pieces of at most `most` bytes, checks that they come back whole, and lists all but the noise. */
static char *
frames_when_cut(const GByteArray *stream, GRand *rand, int most)
{
    g_autoptr(GByteArray) joined = g_byte_array_new();
    GString *frames = g_string_new(NULL);
    framer_t *framer = framer_new();
    span_t span;

    for (guint fed = 0; fed < stream->len;) {
        guint piece = (guint)g_rand_int_range(rand, 1, most + 1);

        piece = MIN(piece, stream->len - fed);
        framer_feed(framer, stream->data + fed, piece);
        fed += piece;
        for (int pass = 0; pass < (fed == stream->len ? 2 : 1); pass++) {
            while (framer_next(framer, pass ? FRAMER_BREAK : FRAMER_PATIENT, &span)) {
                g_assert_cmpuint(span.position, ==, joined->len);
                g_byte_array_append(joined, span.bytes, (guint)span.length);
                if (span.kind != SPAN_NOISE)
                    g_string_append_printf(frames, "%c%u+%zu ", kind_letters[span.kind], (guint)span.position,
                                           span.length);
            }
        }
    }
    g_assert_cmpmem(joined->data, joined->len, stream->data, stream->len);
    framer_free(framer);
    return g_string_free(frames, FALSE);
}

static void
test_cut_anywhere(void)
{
    for (guint32 seed = 0; seed < 5000; seed++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
        g_autoptr(GByteArray) stream = stream_random(rand);
        g_autofree char *whole = frames_when_cut(stream, rand, 1 << 30);
        g_autofree char *pieces = frames_when_cut(stream, rand, 16);
        g_autofree char *single_bytes = frames_when_cut(stream, rand, 1);

        g_assert_cmpstr(pieces, ==, whole);
        g_assert_cmpstr(single_bytes, ==, whole);
    }
}

static void
test_false_headers_are_not_hoarded(void)
{
    g_autoptr(GByteArray) header = stream_from_hex("55aa00001000");
    framer_t *framer = framer_new();
    span_t span;

    for (int i = 0; i < 100000; i++) {
        framer_feed(framer, header->data, header->len);
        while (framer_next(framer, FRAMER_PATIENT, &span))
            g_assert_cmpint(span.kind, !=, SPAN_FRAME);
        g_assert_cmpuint(framer_held(framer).length, <=, 2 * (WIRE_MAX_LENGTH + 7));
    }
    framer_free(framer);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(examples); i++) {
        g_autofree char *path = g_strconcat("/framer/", examples[i].name, NULL);

        g_test_add_data_func(path, &examples[i], test_example);
    }
    g_test_add_func("/framer/late-escape", test_late_escape);
    g_test_add_func("/framer/cut-anywhere", test_cut_anywhere);
    g_test_add_func("/framer/false-headers-are-not-hoarded", test_false_headers_are_not_hoarded);
    return g_test_run();
}
