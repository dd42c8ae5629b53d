/* Imports arbitrary bytes as a sigrok session.
 *
 * An archive's checksums would stop nearly every change at the door. So only an input that starts as one is taken as it
 * is. Any other is packed first: the text up to its first zero byte goes into the metadata, and the rest is the
 * samples.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <glib/gstdio.h>
#include <stdlib.h>

#include "import/formats/sigrok_session.h"
#include "import/log.h"

enum {
    MAX_STEPS = 20,      /* a small archive can unpack to gigabytes */
    SAMPLES_PER_BIT = 4, /* at the sample rate below and 9600 baud */
};

static const char metadata[] = "[device 1]\ncapturefile=logic-1\nsamplerate=38.4 kHz\nprobe1=A\nprobe2=B\nunitsize=1\n";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static char *path;

static void
remove_file(void)
{
    g_unlink(path);
}

static uint32_t
crc_of(const GString *content)
{
    static uint32_t table[256];
    uint32_t crc = UINT32_MAX;

    for (uint32_t byte = 0; !table[255] && byte < 256; byte++) {
        table[byte] = byte;
        for (int bit = 0; bit < 8; bit++)
            table[byte] = table[byte] >> 1 ^ (table[byte] & 1) * 0xedb88320;
    }
    for (size_t i = 0; i < content->len; i++)
        crc = crc >> 8 ^ table[(crc ^ (uint8_t)content->str[i]) & 0xff];
    return ~crc;
}

/* Each digit of `widths` is the size of one little-endian field. */
static void
put_fields(GString *out, const char *widths, const uint64_t *values)
{
    for (; *widths; widths++, values++) {
        for (int i = 0; i < *widths - '0'; i++)
            g_string_append_c(out, (char)(*values >> 8 * i));
    }
}

static void
put_member(GString *zip, GString *directory, const char *name, const GString *content)
{
    uint64_t crc = crc_of(content), size = content->len;

    put_fields(directory, "4228444284", (uint64_t[]){ 0x02014b50, 10, 10, 0, crc, size, size, strlen(name), 0, 0 });
    put_fields(directory, "4", (uint64_t[]){ zip->len });
    g_string_append(directory, name);
    put_fields(zip, "42844422", (uint64_t[]){ 0x04034b50, 10, 0, crc, size, size, strlen(name), 0 });
    g_string_append_len(g_string_append(zip, name), content->str, (gssize)size);
}

/* The first channel sends the bytes, so that frames are within reach. The others show the bytes' own bits. */
static void
put_samples(GString *samples, const uint8_t *bytes, size_t length)
{
    g_string_append_c(samples, 1);
    for (size_t i = 0; i < length; i++) {
        unsigned bits = 1U << 9 | (unsigned)bytes[i] << 1;

        for (unsigned at = 0; at < 10 * SAMPLES_PER_BIT; at++)
            g_string_append_c(samples, (char)((bytes[(i + at) % length] & 0xfe) | (bits >> at / SAMPLES_PER_BIT & 1)));
    }
}

static void
pack(GString *zip, const uint8_t *data, size_t size)
{
    const uint8_t *zero = memchr(data, 0, size);
    size_t text_length = zero ? (size_t)(zero - data) : size;
    g_autoptr(GString) text = g_string_append_len(g_string_new(metadata), (const char *)data, (gssize)text_length);
    g_autoptr(GString) samples = g_string_new(NULL);
    g_autoptr(GString) directory = g_string_new(NULL);

    put_samples(samples, data + text_length, size - text_length);
    put_member(zip, directory, "metadata", text);
    put_member(zip, directory, "logic-1-1", samples);
    put_fields(directory, "4422442", (uint64_t[]){ 0x06054b50, 0, 2, 2, directory->len, zip->len, 0 });
    g_string_append_len(zip, directory->str, (gssize)directory->len);
}

static void
import_file(const levels_options_t *options)
{
    g_autoptr(GError) error = NULL;
    log_t *log = log_new(options);
    bool is_sound = log_open_session(log, path, &error);
    double progress = 0;
    const log_packet_t *entry;

    for (int i = 0; is_sound && progress < 1 && i < MAX_STEPS; i++) {
        is_sound = log_read_session(log, &progress, &error);
        if (progress == 1)
            log_end(log);
        while ((entry = log_next(log)))
            g_assert_cmpint(entry->time.ns, >=, MADE_UP_START_NS);
    }
    g_assert_true(is_sound == !error);
    g_free(log_complaint(log));
    log_free(log);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GString) zip = g_string_new(NULL);

    if (!path) {
        g_close(g_file_open_tmp("fuzz-XXXXXX.sr", &path, NULL), NULL);
        atexit(remove_file);
    }
    if (sigrok_session_may_start(data, size))
        g_string_append_len(zip, (const char *)data, (gssize)size);
    else
        pack(zip, data, size);
    g_assert_true(g_file_set_contents_full(path, zip->str, (gssize)zip->len, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    import_file(size % 4 ? &(levels_options_t){ 0 } : &(levels_options_t){ "B,A", 9600 });
    return 0;
}
