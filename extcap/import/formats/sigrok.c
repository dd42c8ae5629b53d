/* Reads the annotations of sigrok's UART decoder, which has one byte a line: "1200-2033 uart-1: 55".
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/formats.h"

#include "import/text/radix.h"

typedef struct {
    radix_t radix;
    bool has_bytes; /* so that longer annotations only repeat them */
    bool has_bits;  /* so that 0 and 1 are no bytes */
} sigrok_t;

static const source_t model = { "sigrok", .line_form = LINES_STREAM };

static const char *
skip_digits(const char *text)
{
    while (g_ascii_isdigit(*text))
        text++;
    return text;
}

/* Returns where "uart-1: " starts, after the range of samples if there is one, or NULL. */
static const char *
find_decoder(const char *text)
{
    while (*text == ' ' || *text == '\t' || *text == '`' || *text == '>')
        text++;

    const char *dash = skip_digits(text);
    if (dash > text && *dash == '-') {
        text = skip_digits(dash + 1);
        text += strspn(text, " \t");
    }
    return strncmp(text, "uart", strlen("uart")) == 0 ? text : NULL;
}

/* One decoder can serve both wires, and then a class such as "rx-data: " or "RX: " tells them apart. */
static const char *
skip_class(const char *text)
{
    const char *colon = (text[0] == 'r' || text[0] == 't') && text[1] == 'x' ? strchr(text, ':') : NULL;

    return colon && colon[1] == ' ' ? colon + 2 : text;
}

/* The decoder prints hex by default, "[55]" for an unprintable byte in ASCII, and 85 for a header's start in decimal.
 */
static bool
read_byte(sigrok_t *sigrok, const line_t *line, const char *value, uint8_t *byte)
{
    const char *end = line->text + line->length;

    while (end - value > 1 && (end[-1] == ' ' || end[-1] == '\t' || end[-1] == '`'))
        end--;
    if (end - value > 2 && value[0] == '"' && end[-1] == '"') {
        value++;
        end--;
    }
    if (end - value == 1 && (*value == '0' || *value == '1') && (sigrok->has_bits || sigrok->radix == RADIX_HEX))
        return false;
    if (end - value == 4 && *value == '[')
        sigrok->radix = RADIX_ASCII;
    else if (end - value == 2 && sigrok->radix == RADIX_UNKNOWN && memcmp(value, "85", 2) != 0)
        sigrok->radix = RADIX_HEX;
    return radix_read(&sigrok->radix, line->original + (value - line->text), (size_t)(end - value), byte);
}

static bool
feed(void *state, scanner_t *scanner, const line_t *line)
{
    sigrok_t *sigrok = state;
    const char *decoder = find_decoder(line->text);
    const char *colon = decoder ? skip_digits(decoder + strlen("uart") + (decoder[strlen("uart")] == '-')) : NULL;
    uint8_t byte;

    if (!colon || colon[0] != ':' || colon[1] != ' ')
        return false;

    const char *value = skip_class(colon + 2);
    if (value > colon + 2 && g_strstr_len(colon, value - colon, "bit"))
        return true;
    if (!read_byte(sigrok, line, value, &byte)) {
        bool is_bit = strstr(value, " bit") || !value[value[0] != '\0'];

        sigrok->has_bits |= is_bit;
        return is_bit || sigrok->has_bytes;
    }
    sigrok->has_bytes = true;
    collector_add(scanner->collector, &(piece_t){ .source = collector_named_source(scanner->collector, &model, decoder,
                                                                                   (size_t)(value - 2 - decoder)),
                                                  .bytes = &byte,
                                                  .length = 1 });
    return true;
}

const reader_t sigrok_reader = { .state_size = sizeof(sigrok_t), .feed = feed };
