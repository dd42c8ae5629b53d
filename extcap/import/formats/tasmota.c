/* Tasmota's console and MQTT log:
 *
 *     12:00:01.020 TYA: Send "55aa00000000ff"
 *     12:00:01.038 DMP: 55 AA 03 00 00 01 01 04
 *     12:00:01.040 RSL: RESULT = {"TuyaReceived":{"Data":"55AA030000010104","Cmnd":0,"CmndData":"01"}}
 *
 * Its second driver writes T:>"55aa00000000ff" for what it sends, and also logs the bytes that it throws away.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/formats.h"

#include "wire/framing.h"
#include "wire/marks.h"

#define TASMOTA .form = "Tasmota", .firmware = MARK_BY_TASMOTA
#define FRAMES .line_form = LINES_FRAMES
/* A frame is printed once more for each place that it is published to, and a command for each step on its way. */
#define RECEIVED TASMOTA, FROM_MCU, .twins = "Tasmota received"
#define JSON RECEIVED, FRAMES, .is_json = true
#define COMMAND TASMOTA, FRAMES, FROM_MODULE, .twins = "Tasmota command"
/* The serial bridge prints these too, and it may be wired to listen to either side. */
#define BRIDGE RECEIVED, .wire = "SerialReceived", .trust = DIRECTION_IF_NO_SNIFFER

static const source_t sent = { TASMOTA, FRAMES, FROM_MODULE };
static const source_t packet = { JSON }, logged = { JSON }, published = { JSON };
static const source_t typed = { COMMAND }, topic = { COMMAND }, executed = { COMMAND };
static const source_t dumped = { BRIDGE, FRAMES }, serial = { BRIDGE, .line_form = LINES_CHUNKS };
static const source_t discarded = { TASMOTA, FRAMES, FROM_MCU, .line_limit = SIZE_MAX };
/* A command on a line of its own is in someone's notes, and not in a log. */
static const source_t noted = { "Tasmota", FRAMES, FROM_MODULE, .quotes = true, .has_notes = true };

/* "TYA: E55 0x3F" is a byte that came in place of 55. */
static const char *
read_stray_byte(void *state G_GNUC_UNUSED, scanner_t *scanner, const source_t *source, const char *text)
{
    run_t run = continuation_read_run(&scanner->continuation, text);

    scanner_add_noise(scanner, source, run.bytes, MIN(run.length, 1));
    return run.end;
}

/* "TYA: EAA 0x3F" is a byte that came after a 55, in place of AA. */
static const char *
read_false_start(void *state G_GNUC_UNUSED, scanner_t *scanner, const source_t *source, const char *text)
{
    run_t run = continuation_read_run(&scanner->continuation, text);

    if (run.length > 0)
        scanner_add_noise(scanner, source, (const uint8_t[]){ framing_named("tuya")->magic[0], run.bytes[0] }, 2);
    return run.end;
}

/* At weblog 3, Tasmota prints what it sends but only describes what it receives, as in "TYA: Heartbeat". Without a
 * note of that, the MCU would seem never to answer. */
static const char *
read_description(void *has_noted, scanner_t *scanner, const source_t *source, const char *text)
{
    log_packet_t entry = { source,
                           scanner_time(scanner),
                           source->direction,
                           CONTENT_NOISE,
                           (const uint8_t *)"",
                           .marks = MARK_UNLOGGED,
                           .note = "run 'weblog 4' or 'SetOption66 1' to see them" };

    if (!*(bool *)has_noted)
        collector_add_entry(scanner->collector, &entry);
    *(bool *)has_noted = true;
    return text;
}

/* A # follows the name in a rule's trigger. CmndData and its kin repeat the payload. */
static const phrase_t phrases[] = {
    { "tya: send", .source = &sent },
    { "t:>\"", .source = &sent },
    { "dmp: ", .source = &dumped },
    { "tya: raw data", .source = &discarded },
    { "tya: e55 ", .source = &discarded, .read = read_stray_byte },
    { "tya: eaa ", .source = &discarded, .read = read_false_start },
    { "tya: heartbeat", .source = &discarded, .read = read_description },
    { "tya: fnid=", .source = &discarded, .read = read_description },
    { "tx packet", .tag = "tya:", .source = &sent },
    { "rx packet", .tag = "tya:", .source = &packet },
    { "tuyareceived#", .source = NULL },
    { "tuyareceived", .tag = "mqt:", .source = &published },
    { "tuyareceived", .source = &logged },
    { "tuyamcureceived", .source = &logged },
    { "serialreceived#", .source = NULL },
    { "serialreceived", .source = &serial },
    { "/serialsend5", .source = &topic },
    { "serialsend5", .opens_line = true, .source = &noted },
    { "serialsend5", .source = &typed },
    { "serialsend", .source = &executed },
    { "cmnddata", .kind = PHRASE_REPEAT },
    { "dpiddata", .kind = PHRASE_REPEAT },
    { "dptype0id", .kind = PHRASE_REPEAT },
    { "do serialsend", .kind = PHRASE_IGNORE },
    { "do backlog", .kind = PHRASE_IGNORE },
    { 0 },
};

static const refusal_t refusals[] = {
    { "\\b(TYA|MQT|RSL): ", .advice = "is a Tasmota log without frames in hex; run 'weblog 4' and log again" },
    { 0 },
};

const reader_t tasmota_reader = {
    .phrases = phrases,
    .state_size = sizeof(bool),
    .record_starts = (const char *const[]){ " 99:99:99 AAA: ", " 99:99:99.999 AAA: ", NULL },
    .refusals = refusals,
};
