/* The first version of ESPHome's tuya component, which logged only what it received, and mostly in decimal:
 *
 *     [12:00:01][V][tuya:139]: command 7 version 1 count 5 data [67 01 00 01 00 ] checksum 117 117
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/esphome.h"

#include <stdlib.h>

#include "import/collect/rebuilt.h"

enum {
    GROUP_COMMAND = 1,
    GROUP_VERSION,
    GROUP_COUNT,
    GROUP_PAYLOAD,
    GROUP_FIRST_SUM,
    GROUP_SECOND_SUM,
};

static const char pattern[] = "(\\d{1,3}) version ([0-4]) count (\\d{1,4}) data \\\\?\\[([0-9a-f ]*)"
                              "(?:\\\\?\\] checksum (\\d{1,3}) (\\d{1,3}))?";

static void
clear(void *state)
{
    g_clear_pointer((GRegex **)state, g_regex_unref);
}

/* NULL for a group that the line lacks. */
static const char *
group_text(const GMatchInfo *match, int group)
{
    int start = -1;

    g_match_info_fetch_pos(match, group, &start, NULL);
    return start < 0 ? NULL : g_match_info_get_string(match) + start;
}

static size_t
group_number(const GMatchInfo *match, int group)
{
    return strtoul(group_text(match, group), NULL, 10);
}

/* One of the two sums was received and the other computed, so one that is not ours is the received one. */
static void
use_printed_checksum(const GMatchInfo *match, log_packet_t *entry, uint8_t *checksum)
{
    uint8_t first = (uint8_t)group_number(match, GROUP_FIRST_SUM);
    uint8_t received = first == *checksum ? (uint8_t)group_number(match, GROUP_SECOND_SUM) : first;

    entry->content = received == *checksum ? CONTENT_FRAME : CONTENT_DAMAGED;
    entry->marks = received == *checksum ? 0 : MARK_BREAK;
    *checksum = received;
}

static const char *
read_fields(void *state, scanner_t *scanner, const source_t *source, const char *text)
{
    GRegex **regex = state;
    g_autoptr(GMatchInfo) match = NULL;

    if (!*regex)
        *regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_OPTIMIZE | G_REGEX_ANCHORED, 0, NULL);
    if (!g_regex_match(*regex, text, 0, &match))
        return text;

    run_t payload = continuation_read_run(&scanner->continuation, group_text(match, GROUP_PAYLOAD));
    rebuilt_fields_t fields = { (uint8_t)group_number(match, GROUP_VERSION),
                                (uint8_t)group_number(match, GROUP_COMMAND), payload.bytes, payload.length,
                                group_number(match, GROUP_COUNT) };
    log_packet_t entry = { source, scanner_time(scanner), .direction = source->direction };
    uint8_t frame[REBUILT_MAX_LENGTH];

    rebuilt_fill(&entry, frame, &fields);
    if (entry.content == CONTENT_FRAME && group_text(match, GROUP_SECOND_SUM))
        use_printed_checksum(match, &entry, &frame[entry.length - 1]);
    collector_add_entry(scanner->collector, &entry);
    continuation_interrupt(&scanner->continuation);
    return payload.end;
}

static const source_t received = { ESPHOME, FROM_MCU };
static const phrase_t phrases[] = { { "command ", .tag = "[tuya", .source = &received, .read = read_fields }, { 0 } };

const reader_t esphome_2019_reader = { .state_size = sizeof(GRegex *), .clear = clear, .phrases = phrases };
