/* Says what a file holds when it holds no frame.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/diagnosis.h"

#include <glib.h>
#include <inttypes.h>

#define BAUD_ADVICE "which suggests a wrong baud rate (most links run at 9600 or 115200) or another protocol"

enum {
    LEAST_HEX = 6, /* fewer bytes are just numbers in the text */
    TEXT_SAMPLE = 4096,
};

typedef struct {
    const char *magic;
    const char *advice;
} kind_t;

static const char capture[] = "is already a capture; open it in Wireshark";
static const char picture[] = "is a picture; save or copy the log as text";

static const kind_t kinds[] = {
    { "\n\r\r\n", capture },
    { "\xd4\xc3\xb2\xa1", capture },
    { "\xa1\xb2\xc3\xd4", capture },
    { "\x4d\x3c\xb2\xa1", capture },
    { "\xa1\xb2\x3c\x4d", capture },
    { "\x1f\x8b\x08", "is compressed; unpack it first" },
    { "\x89PNG", picture },
    { "\xff\xd8\xff", picture },
    { "%PDF-", "is a PDF document; copy the log from it as text" },
};

/* For text in which no frame was found. Most are a header in a notation whose digits can pass for hex. */
static const refusal_t general_refusals[] = {
    { "\\b0?85\\W{1,3}170\\W{1,3}0*[0-4]\\b|\\b255\\W{1,3}255\\W{1,3}0+\\b|\\b85\\W{1,3}-86\\b",
      "has its bytes in decimal; log them in hex", .despite_bytes = true },
    { "\\b(0b)?0?1010101\\b.{0,12}\\s*(0b)?10101010\\b|\\b(0b)?11111111\\W{1,3}(0b)?11111111\\W{1,3}(0b)?0+\\b",
      "has its bytes in binary digits; log them in hex", .despite_bytes = true },
    { "\\b0?125\\W{1,3}0?252\\b|^0000000( +[0-7]{6})+\\s*$|\\bU *\\\\?252\\b",
      "has its bytes in octal; log them in hex, as od -t x1 does", .despite_bytes = true },
    { "(?i)^0+[0-9a-f]*: ([0-9a-f]{8} +)*([0-9a-f]{4}aa55|aa55[0-9a-f]{4}) ",
      "has its bytes in swapped words, as from xxd -e; dump them without -e", .despite_bytes = true },
    { "(^|[\\s\"':=])Vao[A-E][A-Za-z0-9+/]{5}", "has its bytes in Base64; decode them first", .despite_bytes = true },
    { "(?i)\\b000055aa0000", "holds Tuya's protocol for the network, and not the one of the UART",
      .despite_bytes = true },
    { "U\xef\xbf\xbd|U\xc2\xaa", "was saved as text, which destroyed the bytes; capture them raw or in hex",
      .despite_bytes = true },
    { 0 },
};

void
sample_add(sample_t *sample, const uint8_t *bytes, size_t length)
{
    size_t kept = MIN(length, sizeof sample->bytes - sample->length);

    memcpy(sample->bytes + sample->length, bytes, kept);
    sample->length += kept;
    sample->size += length;
}

/* No encoding of text has many control characters, and only UTF-8 and GBK have many bytes above ASCII. */
bool
sample_is_text(const sample_t *sample)
{
    size_t length = MIN(sample->length, TEXT_SAMPLE), controls = 0, high = 0;
    const char *text = (const char *)sample->bytes, *end;

    for (size_t i = 0; i < length; i++) {
        controls += g_ascii_iscntrl(text[i]) && !g_ascii_isspace(text[i]) && text[i] != '\033';
        high += sample->bytes[i] >= 0x80;
    }
    if (controls > length / 20)
        return false;
    g_utf8_validate_len(text, length, &end);
    if (high < length / 4 || (size_t)(end - text) + 3 >= MAX(length, 4))
        return true;

    g_autofree char *chinese = g_convert(text, (gssize)length, "UTF-8", "GB2312", &(gsize){ 0 }, NULL, NULL);
    return chinese != NULL;
}

/* Text can start with the line ends that are pcapng's magic, so its byte-order mark must follow. */
static const char *
advice_by_magic(const sample_t *sample)
{
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (memcmp(sample->bytes, kinds[i].magic, strlen(kinds[i].magic)) != 0)
            continue;
        if (kinds[i].magic[0] != '\n' || memcmp(sample->bytes + 8, "\x4d\x3c\x2b\x1a", 4) == 0 ||
            memcmp(sample->bytes + 8, "\x1a\x2b\x3c\x4d", 4) == 0)
            return kinds[i].advice;
    }
    return NULL;
}

bool
sample_is_capture(const sample_t *sample)
{
    return advice_by_magic(sample) == capture;
}

/* `refusals` may be NULL. */
static const char *
advice_by_pattern(const sample_t *sample, const refusal_t *refusals, bool has_bytes)
{
    for (; refusals && refusals->pattern; refusals++) {
        if (has_bytes && !refusals->despite_bytes)
            continue;

        g_autoptr(GRegex) regex = g_regex_new(refusals->pattern, G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);

        if (g_regex_match_full(regex, (const char *)sample->bytes, (gssize)sample->length, 0, 0, NULL, NULL))
            return refusals->advice;
    }
    return NULL;
}

char *
diagnose(const sample_t *sample, const reader_t *const *readers, bool is_text, uint64_t hex_bytes)
{
    const char *advice = sample->size == 0 ? "is empty" : advice_by_magic(sample);
    bool has_bytes = hex_bytes >= LEAST_HEX;

    if (!advice)
        advice = advice_by_pattern(sample, general_refusals, has_bytes);
    for (; !advice && *readers; readers++)
        advice = advice_by_pattern(sample, (*readers)->refusals, has_bytes);
    if (advice)
        return g_strdup(advice);
    if (!is_text)
        return g_strdup_printf("holds %" PRIu64 " binary bytes but no frame, " BAUD_ADVICE, sample->size);
    if (has_bytes)
        return g_strdup_printf("holds %" PRIu64 " bytes in hex but no frame, " BAUD_ADVICE, hex_bytes);
    return g_strdup("is text without hex frames; frames start with 55 AA or FF FF");
}
