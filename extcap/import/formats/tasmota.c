/* Tasmota's console and MQTT log:
 *
 *     12:00:01.020 TYA: Send "55aa00000000ff"
 *     12:00:01.040 RSL: RESULT = {"TuyaReceived":{"Data":"55AA030000010104","Cmnd":0,"CmndData":"01"}}
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/formats.h"

#define TASMOTA .form = "Tasmota", .line_form = LINES_FRAMES
/* A frame is printed once more for each place that it is published to, and a command for each step on its way. */
#define RECEIVED TASMOTA, FROM_MCU, .twins = "Tasmota received", .is_json = true
#define COMMAND TASMOTA, FROM_MODULE, .twins = "Tasmota command"

static const source_t sent = { TASMOTA, FROM_MODULE };
static const source_t packet = { RECEIVED }, logged = { RECEIVED }, published = { RECEIVED };
static const source_t typed = { COMMAND }, topic = { COMMAND }, executed = { COMMAND };
static const source_t serial = { "Tasmota", "SerialReceived", FROM_MCU, .presumed = true, .line_form = LINES_CHUNKS };

/* A # follows the name in a rule's trigger. CmndData and its kin repeat the payload. */
static const phrase_t phrases[] = {
    { "tya: send", .source = &sent },
    { "tx packet", .tag = "tya:", .source = &sent },
    { "rx packet", .tag = "tya:", .source = &packet },
    { "tuyareceived#", .source = NULL },
    { "tuyareceived", .tag = "mqt:", .source = &published },
    { "tuyareceived", .source = &logged },
    { "tuyamcureceived", .source = &logged },
    { "serialreceived#", .source = NULL },
    { "serialreceived", .source = &serial },
    { "/serialsend5", .source = &topic },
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
    { "\\b(TYA|MQT|RSL): ", "is a Tasmota log without frames in hex; run 'weblog 4' and log again" },
    { 0 },
};

const reader_t tasmota_reader = {
    .phrases = phrases,
    .record_starts = (const char *const[]){ " 99:99:99 AAA: ", " 99:99:99.999 AAA: ", NULL },
    .refusals = refusals,
};
