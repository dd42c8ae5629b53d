/* Rebuilds frames from ESPHome's tuya: lines, which print no header, length or checksum.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "logs/text/esphome.h"

#include <stdlib.h>
#include <string.h>

#include "logs/text/hex.h"
#include "wire/framing.h"
#include "wire/marks.h"

enum {
    HEADER_LENGTH = 6,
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
} state_t;

struct esphome {
    collector_t *collector;
    GRegex *regex;
    GString *waiting;
    log_packet_t entry;
    uint8_t frame[HEADER_LENGTH + WIRE_MAX_LENGTH + 1];
    size_t printed, declared; /* payload bytes; none are declared unless the line gives a count */
    bool has_header, has_colons;
};

esphome_t *
esphome_new(collector_t *collector)
{
    esphome_t *esphome = g_new0(esphome_t, 1);

    esphome->collector = collector;
    esphome->waiting = g_string_new(NULL);
    memcpy(esphome->frame, framings[FRAMING_TUYA].magic, WIRE_MAGIC_LENGTH);
    return esphome;
}

void
esphome_free(esphome_t *esphome)
{
    g_clear_pointer(&esphome->regex, g_regex_unref);
    g_string_free(esphome->waiting, TRUE);
    g_free(esphome);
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
        uint8_t *byte = &esphome->frame[HEADER_LENGTH + digits / 2];

        if (g_ascii_isxdigit(*text)) {
            *byte = (uint8_t)(*byte << 4 | hex_digit(*text));
            digits++;
        }
    }
    esphome->printed = digits / 2;
}

static state_t
parse(esphome_t *esphome, const char *fields)
{
    const framing_t *framing = &framings[FRAMING_TUYA];
    g_autoptr(GMatchInfo) match = NULL;
    const char *end;

    if (!esphome->regex)
        esphome->regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_OPTIMIZE | G_REGEX_ANCHORED, 0, NULL);
    esphome->has_header = g_regex_match(esphome->regex, fields, 0, &match);
    if (!esphome->has_header)
        return strlen(fields) < LONGEST_START && !strchr(fields, '[') ? FIELDS_UNFINISHED : FIELDS_NONE;

    hex_decode(group_start(match, GROUP_COMMAND, NULL), 1, &esphome->frame[framing->command.offset]);
    esphome->frame[framing->version.offset] = (uint8_t)hex_digit(*group_start(match, GROUP_VERSION, NULL));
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
    const uint8_t *payload = esphome->frame + HEADER_LENGTH;
    size_t end = 0;

    if (!memchr(commands, esphome->frame[framings[FRAMING_TUYA].command.offset], sizeof commands))
        return 0;
    while (end + DATAPOINT_HEADER_LENGTH <= esphome->printed)
        end += DATAPOINT_HEADER_LENGTH + (size_t)(payload[end + 2] << 8 | payload[end + 3]);
    return end < esphome->printed ? end + DATAPOINT_HEADER_LENGTH : end;
}

/* The payload's length, or where the line was cut without a count, the least that it can have been. */
static size_t
judge_length(esphome_t *esphome, state_t state)
{
    size_t printed = esphome->printed;
    bool at_limit = printed == SILENT_LIMIT && esphome->has_colons;

    if (esphome->declared > printed) {
        esphome->entry.note = "the log lacks part of the payload";
        return esphome->declared;
    }
    if (esphome->declared == printed ? state == FIELDS_WHOLE || printed > 0 : state == FIELDS_WHOLE && !at_limit)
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
write_frame(esphome_t *esphome, state_t state)
{
    log_packet_t *entry = &esphome->entry;
    size_t judged = judge_length(esphome, state), length = MIN(judged, WIRE_MAX_LENGTH);
    bool whole = length == esphome->printed;
    uint8_t *field = esphome->frame + framings[FRAMING_TUYA].length.offset;

    field[0] = (uint8_t)(length >> 8);
    field[1] = (uint8_t)length;
    entry->bytes = esphome->frame;
    entry->length = HEADER_LENGTH + esphome->printed;
    esphome->frame[entry->length] = wire_checksum(FRAMING_TUYA, esphome->frame, entry->length);
    entry->length += whole;
    entry->content = whole ? CONTENT_FRAME : CONTENT_DAMAGED;
    entry->marks = whole ? MARK_UNVERIFIED : MARK_BREAK | MARK_CUT;
    collector_add_entry(esphome->collector, entry);
}

void
esphome_give_up(esphome_t *esphome)
{
    if (esphome->waiting->len == 0)
        return;

    state_t state = parse(esphome, esphome->waiting->str);
    g_string_truncate(esphome->waiting, 0);
    if (esphome->has_header)
        write_frame(esphome, state);
}

void
esphome_read(esphome_t *esphome, const source_t *source, moment_t moment, const char *fields)
{
    esphome_give_up(esphome);
    esphome->entry = (log_packet_t){ .source = source, .moment = moment, .direction = source->direction };

    state_t state = parse(esphome, fields);
    if (state == FIELDS_UNFINISHED)
        g_string_append(g_string_assign(esphome->waiting, " "), fields);
    else if (state != FIELDS_NONE)
        write_frame(esphome, state);
}

bool
esphome_resume(esphome_t *esphome, const char *line)
{
    GString *waiting = esphome->waiting;
    size_t length = waiting->len;

    if (length == 0)
        return false;

    g_string_append(waiting, line);
    /* More payload alone changes nothing, and parsing all again for each line would be quadratic. */
    if (esphome->has_header && !line[strspn(line, "0123456789abcdef.: ")] && waiting->len < LONGEST_FIELDS)
        return true;

    state_t state = parse(esphome, waiting->str);
    bool resumes = state == FIELDS_WHOLE || (state == FIELDS_UNFINISHED && waiting->len < LONGEST_FIELDS);
    if (!resumes)
        g_string_truncate(waiting, length);
    if (!resumes || state == FIELDS_WHOLE)
        esphome_give_up(esphome);
    return resumes;
}
