/* ESPHome's loggers for any UART. uart_debug has four notations, and older releases logged from the driver:
 *
 *     [12:00:01][D][uart_debug:114]: <<< 55:AA:03:00:00:01:01:04
 *     [12:00:01][D][uart_debug:158]: [mcu] <<< "U\xAA\x03"
 *     [12:00:01][D][uart_debug:176]: <<< 85,170,3
 *     [12:00:01][D][uart_debug:196]: <<< 0b01010101 (0x55);0b10101010 (0xAA)
 *     [12:00:01][VV][uart:150]: Read 0b01010101 (0x55)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/esphome.h"

#include "import/collect/frames.h"

enum {
    LINE_LIMIT = 495, /* the logger cuts at 512 bytes, of which colours take some */
    PREFIX_REACH = 160,
    BINARY_DIGITS = 8,
};

static const char tag[] = "uart_debug";
static const char arrows[] = "<<<";

typedef struct {
    bool is_decimal; /* "10,20" alone does not show it */
} uart_debug_t;

/* Where the message starts, after tags such as "[uart_debug:114]: " or, from a table, "[uart_debug:114] | ". */
static const char *
skip_tags(const char *text, const char *limit)
{
    const char *last_tag = g_strrstr_len(text, limit - text, tag);

    if (last_tag) {
        text = last_tag;
        do
            text += strcspn(text, "]<>") + 1;
        while (text < limit && *text == '[');
    }
    return text < limit ? text + strspn(text, ":| \t`") : limit;
}

/* The user's debug_prefix tells one UART from another. `text` follows the arrows. What comes before them is no prefix
 * if it is another record, as in ">>> 55:AA:00:00:00:00:FF <<< 55:AA:03". */
static const source_t *
named_by_prefix(scanner_t *scanner, const source_t *source, const char *text)
{
    const char *limit = text - strlen(arrows);
    const char *prefix = skip_tags(limit - MIN(limit - scanner->line->text, PREFIX_REACH), limit);

    if (prefix == limit || g_strstr_len(prefix, limit - prefix, arrows) || g_strstr_len(prefix, limit - prefix, ">>>"))
        return source;
    return collector_named_source(scanner->collector, source, scanner_original(scanner, prefix),
                                  (size_t)(text - prefix));
}

static run_t
read_binary(const char *text, uint8_t *buffer)
{
    run_t run = { text, text, .bytes = buffer };

    while (g_str_has_prefix(text, "0b") && strspn(text + 2, "01") == BINARY_DIGITS) {
        buffer[run.length++] = (uint8_t)g_ascii_strtoull(text + 2, NULL, 2);
        text += 2 + BINARY_DIGITS;
        if (g_str_has_prefix(text, " (0x"))
            text += strcspn(text, ")");
        run.end = text + (*text == ')');
        text += strspn(text, "),;:.-_|/ ");
    }
    run.sure = run.length;
    return run;
}

/* The run is empty unless all of the text is such numbers. Hex shows by its letters and its leading zeros. */
static run_t
read_decimal(const char *text, uint8_t *buffer)
{
    run_t run = { text, text, .bytes = buffer };

    while (g_ascii_isalnum(*text)) {
        char *end;
        uint64_t value = g_ascii_strtoull(text, &end, 10);

        if (g_ascii_isalpha(*end) || value > UINT8_MAX || (*text == '0' && end - text > 1))
            return (run_t){ 0 };
        buffer[run.length++] = (uint8_t)value;
        run.end = end;
        text = end + strspn(end, ",;:.-_|/ ");
    }
    run.sure = run.length;
    return run;
}

/* The run is empty if the text is hex. */
static run_t
read_other_notation(uart_debug_t *debug, scanner_t *scanner, const char *text)
{
    uint8_t *buffer = scanner->continuation.buffer->data;

    text += strspn(text, " \t:=>[(`\"'");
    if (text[-1] == '"')
        return scanner_read_string(scanner, text - 1);

    run_t run = read_binary(text, buffer);
    if (run.length > 0)
        return run;
    run = read_decimal(text, buffer);
    if (run.length == 0)
        debug->is_decimal = false;
    else if (frames_find(run.bytes, run.length, PROBED_UNFINISHED) < run.length)
        debug->is_decimal = true;
    return debug->is_decimal ? run : (run_t){ 0 };
}

static const char *
read_debug(void *state, scanner_t *scanner, const source_t *model, const char *text)
{
    const source_t *source = named_by_prefix(scanner, model, text);
    run_t run = read_other_notation(state, scanner, text);

    if (run.length == 0)
        return scanner_add_hex(scanner, source, text);
    continuation_announce(&scanner->continuation, source, scanner_time(scanner));
    continuation_add(&scanner->continuation, &run, 0, scanner->line);
    return run.end;
}

/* The UART drivers print each byte in binary first. */
static const char *
read_driver_byte(void *state G_GNUC_UNUSED, scanner_t *scanner, const source_t *source, const char *text)
{
    return scanner_add_hex(scanner, source, text + strspn(text, "01"));
}

#define UART_DEBUG ESPHOME, .trust = DIRECTION_IF_NO_SNIFFER, .line_form = LINES_CHUNKS
#define DRIVER ESPHOME, .trust = DIRECTION_IF_MODULE

static const source_t debug_sent = { UART_DEBUG, FROM_MODULE, .wire = ">>>" };
static const source_t debug_received = { UART_DEBUG, FROM_MCU, .wire = arrows, .line_limit = LINE_LIMIT };
static const source_t driver_wrote = { DRIVER, FROM_MODULE, .wire = "Wrote" };
static const source_t driver_read = { DRIVER, FROM_MCU, .wire = "Read" };

static const phrase_t phrases[] = {
    { ">>>", .tag = tag, .source = &debug_sent, .read = read_debug },
    { arrows, .tag = tag, .source = &debug_received, .read = read_debug },
    { "wrote 0b", .tag = "[uart", .source = &driver_wrote, .read = read_driver_byte },
    { "read 0b", .tag = "[uart", .source = &driver_read, .read = read_driver_byte },
    { 0 },
};

const reader_t esphome_uart_reader = { .state_size = sizeof(uart_debug_t), .phrases = phrases };
