/* ESPHome's tuya component, which prints a frame's fields but no header, length or checksum:
 *
 *     [12:00:01][V][tuya:120]: Received Tuya: CMD=0x07 VERSION=3 DATA=[01.01.00.01.01 (5)] INIT_STATE=5
 *     [12:00:02][W][tuya:118]: Tuya Received invalid message checksum 3A!=21
 *     [12:00:03][C][tuya:074]:   Product: '{"p":"abcdefgh12345678","v":"1.0.0","m":0}'
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/esphome.h"

#include <stdlib.h>

#include "import/collect/rebuilt.h"

enum {
    PRODUCT_INFO = 0x01,
    SILENT_LIMIT = 16,  /* the newest releases print no more of a payload, and do not say so */
    LONGEST_START = 40, /* of the fields before the payload */
    LONGEST_FIELDS = 4 * WIRE_MAX_LENGTH,
    DATAPOINT_HEADER_LENGTH = 4,
};

enum {
    GROUP_COMMAND = 1,
    GROUP_VERSION,
    GROUP_PAYLOAD,
    GROUP_COUNT,
};

static const char pattern[] = "\\s*cmd=0x([0-9a-f]{2})\\s*version=0*([0-4])\\s*data=\\\\?\\["
                              "([0-9a-f.:\\s`]*)(?:\\((\\d{0,4})\\)?\\s*)?\\\\?";

typedef enum {
    FIELDS_NONE,
    FIELDS_UNFINISHED, /* the text ends inside them */
    FIELDS_BROKEN,     /* something else follows their start */
    FIELDS_WHOLE,
} fields_t;

typedef struct {
    GRegex *regex;
    GString *waiting; /* fields that a line's end has cut; NULL until there are any */
    log_packet_t entry;
    uint8_t version, command, payload[WIRE_MAX_LENGTH];
    size_t printed, declared; /* payload bytes; none are declared unless the line gives a count */
    bool has_header, has_colons;
} esphome_t;

static void
clear(void *state)
{
    esphome_t *esphome = state;

    g_clear_pointer(&esphome->regex, g_regex_unref);
    if (esphome->waiting)
        g_string_free(esphome->waiting, TRUE);
}

static const char *
group_start(const GMatchInfo *match, int group, const char **end)
{
    const char *text = g_match_info_get_string(match);
    int start = -1, stop = -1;

    g_match_info_fetch_pos(match, group, &start, &stop);
    if (end)
        *end = text + MAX(stop, 0);
    return start < 0 ? "" : text + start;
}

static void
read_payload(esphome_t *esphome, const char *text, const char *end)
{
    size_t digits = 0;

    esphome->has_colons = memchr(text, ':', (size_t)(end - text));
    for (; text < end && digits / 2 < WIRE_MAX_LENGTH; text++) {
        uint8_t *byte = &esphome->payload[digits / 2];

        if (g_ascii_isxdigit(*text)) {
            *byte = (uint8_t)(*byte << 4 | hex_digit(*text));
            digits++;
        }
    }
    esphome->printed = digits / 2;
}

static fields_t
parse(esphome_t *esphome, const char *fields)
{
    g_autoptr(GMatchInfo) match = NULL;
    const char *end;

    if (!esphome->regex)
        esphome->regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_OPTIMIZE | G_REGEX_ANCHORED, 0, NULL);
    esphome->has_header = g_regex_match(esphome->regex, fields, 0, &match);
    if (!esphome->has_header)
        return strlen(fields) < LONGEST_START && !strchr(fields, '[') ? FIELDS_UNFINISHED : FIELDS_NONE;

    hex_decode(group_start(match, GROUP_COMMAND, NULL), 1, &esphome->command);
    esphome->version = (uint8_t)hex_digit(*group_start(match, GROUP_VERSION, NULL));
    esphome->declared = strtoul(group_start(match, GROUP_COUNT, NULL), NULL, 10);

    const char *payload = group_start(match, GROUP_PAYLOAD, &end);
    read_payload(esphome, payload, end);
    group_start(match, 0, &end);
    return *end == ']' ? FIELDS_WHOLE : *end ? FIELDS_BROKEN : FIELDS_UNFINISHED;
}

/* Where the datapoint that holds the last printed byte ends, or 0 if the command carries none. */
static size_t
end_of_datapoints(const esphome_t *esphome)
{
    static const uint8_t commands[] = { 0x05, 0x06, 0x07, 0x22 };
    const uint8_t *payload = esphome->payload;
    size_t end = 0;

    if (!memchr(commands, esphome->command, sizeof commands))
        return 0;
    while (end + DATAPOINT_HEADER_LENGTH <= esphome->printed)
        end += DATAPOINT_HEADER_LENGTH + (size_t)(payload[end + 2] << 8 | payload[end + 3]);
    return end < esphome->printed ? end + DATAPOINT_HEADER_LENGTH : end;
}

/* The payload's length, or where the line was cut without a count, the least that it can have been. */
static size_t
judge_length(esphome_t *esphome, fields_t state)
{
    size_t printed = esphome->printed;
    bool at_limit = printed == SILENT_LIMIT && esphome->has_colons;

    if (esphome->declared > printed) {
        esphome->entry.note = "the log lacks part of the payload";
        return esphome->declared;
    }
    if (printed > 0 && esphome->declared == printed)
        return printed;
    if (state == FIELDS_WHOLE && !at_limit)
        return printed;

    size_t end = end_of_datapoints(esphome);
    if (state == FIELDS_WHOLE && end == printed) {
        esphome->entry.note = "ESPHome prints 16 bytes at most, so more datapoints may have followed";
        return printed;
    }
    esphome->entry.note = "the log gives no length, so the header has the least that is possible";
    return MAX(end, printed + 1);
}

static void
write_frame(esphome_t *esphome, collector_t *collector, fields_t state)
{
    uint8_t frame[REBUILT_MAX_LENGTH];
    rebuilt_fields_t fields = { esphome->version, esphome->command, esphome->payload, esphome->printed,
                                judge_length(esphome, state) };
    log_packet_t entry = esphome->entry;

    rebuilt_fill(&entry, frame, &fields);
    entry.awaits_payload = entry.content != CONTENT_FRAME && esphome->command == PRODUCT_INFO;
    collector_add_entry(collector, &entry);
}

/* No line will finish the fields that wait. */
static void
give_up(void *data, scanner_t *scanner)
{
    esphome_t *esphome = data;

    if (!esphome->waiting || esphome->waiting->len == 0)
        return;

    fields_t state = parse(esphome, esphome->waiting->str);
    g_string_truncate(esphome->waiting, 0);
    if (esphome->has_header)
        write_frame(esphome, scanner->collector, state);
}

/* If the line ends inside the fields, they wait for the next. */
static const char *
read_fields(void *data, scanner_t *scanner, const source_t *source, const char *fields)
{
    esphome_t *esphome = data;

    if (!esphome->waiting)
        esphome->waiting = g_string_new(NULL);
    give_up(esphome, scanner);
    esphome->entry = (log_packet_t){ .source = source, .time = scanner_time(scanner), .direction = source->direction };

    fields_t state = parse(esphome, fields);
    if (state == FIELDS_UNFINISHED)
        g_string_append(g_string_assign(esphome->waiting, " "), fields);
    else if (state != FIELDS_NONE)
        write_frame(esphome, scanner->collector, state);
    scanner->continuation.is_tuya = true;
    continuation_interrupt(&scanner->continuation);
    return fields;
}

/* If the line is not the rest of the fields that wait, those were cut short, and are written so. */
static bool
resume(void *data, scanner_t *scanner, const line_t *next)
{
    esphome_t *esphome = data;
    const char *line = next->text;
    GString *waiting = esphome->waiting;
    size_t length = waiting ? waiting->len : 0;

    if (length == 0)
        return false;

    g_string_append(waiting, line);
    /* More payload alone changes nothing, and parsing all again for each line would be quadratic. */
    if (esphome->has_header && !line[strspn(line, "0123456789abcdef.: ")] && waiting->len < LONGEST_FIELDS)
        return true;

    fields_t state = parse(esphome, waiting->str);
    bool resumes = state == FIELDS_WHOLE || (state == FIELDS_UNFINISHED && waiting->len < LONGEST_FIELDS);
    if (!resumes)
        g_string_truncate(waiting, length);
    if (!resumes || state == FIELDS_WHOLE)
        give_up(esphome, scanner);
    return resumes;
}

/* The warning is all that is left of the frame, so it becomes a packet without bytes. */
static const char *
read_warning(void *data G_GNUC_UNUSED, scanner_t *scanner, const source_t *source, const char *text)
{
    log_packet_t entry = { source,
                           scanner_time(scanner),
                           source->direction,
                           CONTENT_DAMAGED,
                           (const uint8_t *)"",
                           .marks = MARK_REJECTED,
                           .note = "ESPHome does not print its bytes" };

    collector_add_entry(scanner->collector, &entry);
    continuation_interrupt(&scanner->continuation);
    return text;
}

/* The product info is longer than SILENT_LIMIT, but ESPHome prints all of it again with its configuration. */
static const char *
read_product(void *data G_GNUC_UNUSED, scanner_t *scanner, const source_t *source G_GNUC_UNUSED, const char *text)
{
    const char *end = strrchr(text, '\'');

    if (end)
        collector_supply_payload(scanner->collector, (const uint8_t *)scanner_original(scanner, text),
                                 (size_t)(end - text));
    continuation_interrupt(&scanner->continuation);
    return text;
}

/* A payload can hold a whole frame, which is none of the link's. */
static bool
has_fields(const line_t *line)
{
    return strstr(line->text, "data=[") != NULL;
}

static const source_t sent = { ESPHOME, FROM_MODULE };
static const source_t received = { ESPHOME, FROM_MCU };

static const phrase_t phrases[] = {
    { "sending tuya:", .source = &sent, .read = read_fields },
    { "received tuya:", .source = &received, .read = read_fields },
    { "tuya received invalid message checksum", .source = &received, .read = read_warning },
    { "product: '", .tag = "[tuya", .source = &received, .read = read_product },
    { "datapoint ", .tag = "[tuya", .kind = PHRASE_REPEAT },
    { "mcu reported ", .tag = "[tuya", .kind = PHRASE_REPEAT },
    { 0 },
};

static const refusal_t refusals[] = {
    { "\\[tuya[:\\]]",
      .advice = "is an ESPHome log without frames; set the logger's level to VERBOSE, or add debug: to uart:" },
    { 0 },
};

const reader_t esphome_reader = {
    .state_size = sizeof(esphome_t),
    .clear = clear,
    .phrases = phrases,
    .record_starts = (const char *const[]){ "[99:99:99][", "[99:99:99.999][", NULL },
    .refusals = refusals,
    .resume = resume,
    .needs_whole_line = has_fields,
    .pause = give_up,
    .end = give_up,
};
