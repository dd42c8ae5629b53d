/* The phrases by which the known tools say who sent the bytes that follow.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "logs/text/markers.h"

#include <string.h>

#define FROM_MODULE .direction = DIRECTION_FROM_MODULE
#define FROM_MCU .direction = DIRECTION_FROM_MCU
#define TASMOTA .form = "Tasmota", .line_form = LINES_FRAMES
#define TASMOTA_COMMAND .form = "Tasmota", .line_form = LINES_FRAMES, .family = FAMILY_TASMOTA_COMMAND
#define ESPHOME .form = "ESPHome", .family = FAMILY_ESPHOME

enum {
    TAG_REACH = 160
};

static const source_t tasmota_sent = { TASMOTA, FROM_MODULE };
static const source_t tasmota_packet = { TASMOTA, FROM_MCU, .family = FAMILY_TASMOTA_RECEIVED };
static const source_t tasmota_logged = { TASMOTA, FROM_MCU, .family = FAMILY_TASMOTA_RECEIVED };
static const source_t tasmota_published = { TASMOTA, FROM_MCU, .family = FAMILY_TASMOTA_RECEIVED };
static const source_t tasmota_typed = { TASMOTA_COMMAND, FROM_MODULE };
static const source_t tasmota_topic = { TASMOTA_COMMAND, FROM_MODULE };
static const source_t tasmota_executed = { TASMOTA_COMMAND, FROM_MODULE };
static const source_t tasmota_serial = { "Tasmota", "SerialReceived", FROM_MCU, .presumed = true,
                                         .line_form = LINES_CHUNKS };
static const source_t tuya_sent = { ESPHOME, FROM_MODULE };
static const source_t tuya_received = { ESPHOME, FROM_MCU };
static const source_t debug_sent = { ESPHOME, FROM_MODULE, .wire = ">>>", .presumed = true, .line_form = LINES_CHUNKS };
static const source_t debug_received = { ESPHOME, FROM_MCU, .wire = "<<<", .presumed = true,
                                         .line_form = LINES_CHUNKS };
static const source_t driver_wrote = { ESPHOME, FROM_MODULE, .wire = "Wrote", .presumed = true };
static const source_t driver_read = { ESPHOME, FROM_MCU, .wire = "Read", .presumed = true };
static const source_t openbeken_sent = { "OpenBeken", FROM_MODULE, .line_form = LINES_FRAMES };
static const source_t openbeken = { "OpenBeken", FROM_MCU, .line_form = LINES_FRAMES };
static const source_t analyzer_sent = { "TuyaMCUAnalyzer", FROM_MODULE, .line_form = LINES_CHUNKS };
static const source_t analyzer_received = { "TuyaMCUAnalyzer", FROM_MCU, .line_form = LINES_CHUNKS };
static const source_t sscom_sent = { "SSCOM", "TX", .line_form = LINES_CHUNKS };
static const source_t sscom_received = { "SSCOM", "RX", .line_form = LINES_CHUNKS };
static const source_t assist_sent = { "UartAssist", "TX", .line_form = LINES_CHUNKS };
static const source_t assist_received = { "UartAssist", "RX", .line_form = LINES_CHUNKS };

/* Of two phrases at one position, the earlier row wins. */
static const phrase_t markers[] = {
    { "tya: send", .source = &tasmota_sent },
    { "tx packet", .tag = "tya:", .source = &tasmota_sent },
    { "rx packet", .tag = "tya:", .source = &tasmota_packet },
    { "tuyareceived#", .source = NULL },
    { "tuyareceived", .tag = "mqt:", .source = &tasmota_published },
    { "tuyareceived", .source = &tasmota_logged },
    { "tuyamcureceived", .source = &tasmota_logged },
    { "serialreceived#", .source = NULL },
    { "serialreceived", .source = &tasmota_serial },
    { "/serialsend5", .source = &tasmota_topic },
    { "serialsend5", .source = &tasmota_typed },
    { "serialsend", .source = &tasmota_executed },
    { "cmnddata", .kind = PHRASE_REPEAT },
    { "dpiddata", .kind = PHRASE_REPEAT },
    { "dptype0id", .kind = PHRASE_REPEAT },
    { "do serialsend", .kind = PHRASE_RULE },
    { "do backlog", .kind = PHRASE_RULE },

    { "sending tuya:", .kind = PHRASE_TUYA_FIELDS, .source = &tuya_sent },
    { "received tuya:", .kind = PHRASE_TUYA_FIELDS, .source = &tuya_received },
    { "datapoint ", .tag = "[tuya", .kind = PHRASE_REPEAT },
    { "mcu reported ", .tag = "[tuya", .kind = PHRASE_REPEAT },
    { ">>>", .tag = "uart_debug", .source = &debug_sent },
    { "<<<", .tag = "uart_debug", .source = &debug_received },
    { "wrote 0b", .tag = "[uart", .source = &driver_wrote },
    { "read 0b", .tag = "[uart", .source = &driver_read },

    { "tuyamcu:received:", .source = &openbeken },
    { "tuyamcu: received:", .source = &openbeken },
    { "tuyamcu received:", .source = &openbeken },
    { "tuyamcu:sent:", .source = &openbeken_sent },
    { "tuyamcu: sent:", .source = &openbeken_sent },
    { "dpvalue:", .tag = "tuyamcu:", .kind = PHRASE_REPEAT },

    { "//s", .opens_line = true, .source = &analyzer_sent },
    { "//r", .opens_line = true, .source = &analyzer_received },
    { "wifi sent:", .source = &analyzer_sent },
    { "wifi received:", .source = &analyzer_received },
    { "sent by wifi module", .source = &analyzer_sent },
    { "received by wifi module", .source = &analyzer_received },
    { "ver=", .tag = "header", .kind = PHRASE_REPEAT },

    { "→◇", .source = &sscom_sent },
    { "←◆", .source = &sscom_received },
    /* The same, after an editor took GBK for Latin-1 */
    { "¡ú¡ó", .source = &sscom_sent },
    { "¡û¡ô", .source = &sscom_received },
    { "send hex", .source = &assist_sent },
    { "recv hex", .source = &assist_received },
};

/* The first row whose phrase starts with the text's first two bytes, or else the table's end. */
static const phrase_t *
first_candidate(const char *text)
{
    static uint8_t rows_left[256][256];
    static bool ready;

    G_STATIC_ASSERT(G_N_ELEMENTS(markers) <= UINT8_MAX);
    for (size_t left = 1; !ready && left <= G_N_ELEMENTS(markers); left++) {
        const char *phrase = markers[G_N_ELEMENTS(markers) - left].phrase;

        rows_left[(uint8_t)phrase[0]][(uint8_t)phrase[1]] = (uint8_t)left;
    }
    ready = true;
    return markers + G_N_ELEMENTS(markers) - rows_left[(uint8_t)text[0]][(uint8_t)text[1]];
}

static bool
fits(const phrase_t *marker, const char *line, const char *heading, const char *text)
{
    size_t matched = 0, reach = MIN((size_t)(text - line), TAG_REACH);

    for (; marker->phrase[matched]; matched++) {
        if (text[matched] != marker->phrase[matched])
            return false;
    }
    if (marker->opens_line)
        return line + strspn(line, " \t`>\"") == text && !g_ascii_isalpha(text[matched]);
    return !marker->tag || g_strstr_len(text - reach, (gssize)reach, marker->tag) || strstr(heading, marker->tag);
}

const phrase_t *
markers_find(const char *line, const char *heading, const char **cursor, const char *limit)
{
    for (const char *text = *cursor; text < limit; text++) {
        for (const phrase_t *marker = first_candidate(text); marker < markers + G_N_ELEMENTS(markers); marker++) {
            if (marker->phrase[0] == *text && fits(marker, line, heading, text)) {
                *cursor = text;
                return marker;
            }
        }
    }
    return NULL;
}
