/* -z mculink,tasmota: a draft of Tasmota's console commands.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/render/draft_tasmota.h"

#include <math.h>

#include "reports/render/draft.h"

enum {
    MAX_PAIRS = 16,
    MAX_ENUM_INDEX = 31,
    MAX_RESOLUTION = 3,

    /* Function ids */
    FIRST_INPUT = 1,
    LAST_INPUT = 4,
    FIRST_RELAY = 11,
    LAST_RELAY = 18,
    LOW_POWER = 51,
    FIRST_ENUM = 61,
    LAST_ENUM = 64,
    NO_RELAY = 99,
};

/* The functions for values. Each has a fixed divisor, or a command that sets its power of ten. */
static const struct {
    int id;
    const char *unit, *meaning;
    bool is_writable;
    double divisor;
    const char *resolution;
} value_functions[] = {
    { 31, "W", "power", .divisor = 10 },
    { 32, "A", "current", .divisor = 1000 },
    { 32, "mA", "current", .divisor = 1 },
    { 33, "V", "voltage", .divisor = 10 },
    { 37, "kWh", "total energy", .divisor = 100 },
    { 71, "C", "temperature", .resolution = "TempRes" },
    { 72, "C", "target temperature", true, .resolution = "TuyaTempSetRes" },
    { 73, "%", "humidity", .resolution = "HumRes" },
    { 74, "%", "target humidity", true, .resolution = "HumRes" },
    { 75, "lx", "illuminance", .divisor = 1 },
};

typedef struct {
    draft_t *draft;
    bool is_bound[NO_RELAY + 1];
    unsigned pair_count;
    wmem_strbuf_t *pairs;    /* each restarts the device, so they go in one Backlog */
    wmem_strbuf_t *settings; /* that need the functions to be bound */
} writer_t;

static void
add_command(wmem_strbuf_t *backlog, const char *command, int first, int second)
{
    wmem_strbuf_append_printf(backlog, "%s%s %d", backlog->len ? "; " : "", command, first);
    if (second >= 0)
        wmem_strbuf_append_printf(backlog, ",%d", second);
}

/* Takes the first free function in the range, and returns it, or 0. One pair is kept for the stand-in relay. */
static int
bind_function(writer_t *writer, int first, int last, int id)
{
    bool takes_spare_pair = writer->is_bound[FIRST_RELAY] || first == FIRST_RELAY || first == NO_RELAY;

    for (int function = first; function <= last && writer->pair_count + !takes_spare_pair < MAX_PAIRS; function++) {
        if (writer->is_bound[function])
            continue;
        writer->is_bound[function] = true;
        writer->pair_count++;
        add_command(writer->pairs, "TuyaMCU", function, id);
        return function;
    }
    return 0;
}

static int
bind_bool(writer_t *writer, const device_datapoint_t *datapoint)
{
    return datapoint->is_writable ? bind_function(writer, FIRST_RELAY, LAST_RELAY, datapoint->id)
                                  : bind_function(writer, FIRST_INPUT, LAST_INPUT, datapoint->id);
}

static int
bind_enum(writer_t *writer, const device_datapoint_t *datapoint)
{
    int highest = UINT8_MAX;

    while (highest > 0 && !device_has_option(datapoint, highest))
        highest--;

    int function = highest <= MAX_ENUM_INDEX ? bind_function(writer, FIRST_ENUM, LAST_ENUM, datapoint->id) : 0;
    if (function) {
        draft_explain_options(writer->draft, datapoint);
        add_command(writer->settings, "TuyaEnumList", function - FIRST_ENUM + 1, MAX(highest, 1));
    }
    return function;
}

/* The n for which the scale divides by 10^n, or -1. */
static int
resolution_of(const device_datapoint_t *datapoint)
{
    int power = MAX_RESOLUTION;

    while (power >= 0 && !draft_divides_by(datapoint, pow(10, power)))
        power--;
    return power;
}

static int
bind_value(writer_t *writer, const device_datapoint_t *datapoint)
{
    const char *unit = draft_plain_unit(datapoint);

    for (size_t i = 0; i < array_length(value_functions); i++) {
        const char *resolution = value_functions[i].resolution;
        bool has_unit = g_str_equal(unit, value_functions[i].unit) && (*unit != '%' || draft_is_humidity(datapoint));
        bool has_scale =
            resolution ? resolution_of(datapoint) >= 0 : draft_divides_by(datapoint, value_functions[i].divisor);

        if (!has_unit || !has_scale || datapoint->is_writable != value_functions[i].is_writable)
            continue;
        if (!bind_function(writer, value_functions[i].id, value_functions[i].id, datapoint->id))
            continue;
        draft_comment(writer->draft, "Guess: the %s, by its unit.", value_functions[i].meaning);
        if (resolution && !strstr(writer->settings->str, resolution))
            add_command(writer->settings, resolution, resolution_of(datapoint), -1);
        return value_functions[i].id;
    }
    return 0;
}

static void
write_datapoint(writer_t *writer, const device_datapoint_t *datapoint)
{
    static const struct {
        int (*bind)(writer_t *writer, const device_datapoint_t *datapoint);
        const char *send;
    } by_type[] = {
        [DP_RAW] = { NULL, "TuyaSend6" },       [DP_BOOL] = { bind_bool, "TuyaSend1" },
        [DP_INT] = { bind_value, "TuyaSend2" }, [DP_STRING] = { NULL, "TuyaSend3" },
        [DP_ENUM] = { bind_enum, "TuyaSend4" }, [DP_BITMAP] = { NULL, NULL },
    };
    draft_t *draft = writer->draft;
    uint8_t type = datapoint->type;

    if (!draft_introduce(draft, datapoint) || type >= array_length(by_type))
        return;

    int function = by_type[type].bind ? by_type[type].bind(writer, datapoint) : 0;
    if (function)
        draft_comment(draft, "It is bound to function %d.", function);
    else
        draft_comment(draft, "No free function suits it. A rule on TuyaReceived#DpType%uId%u gets its value.", type,
                      datapoint->id);
    if (!function && datapoint->is_writable && by_type[type].send)
        draft_comment(draft, "To set it: %s %u,VALUE", by_type[type].send, datapoint->id);
}

static void
write_opening(draft_t *draft)
{
    draft_comment(draft,
                  "Guess: an ESP8266 with the MCU on GPIO1 and GPIO3. Beken and Realtek modules cannot run Tasmota.");
    draft_explain_gpios(draft);
    draft_line(draft, "Template {\"NAME\":\"%s\",\"GPIO\":[0,2272,0,2304,0,0,0,0,0,0,0,0,0,0],\"FLAG\":0,\"BASE\":54}",
               draft_device_name(draft));
    draft_line(draft, "Module 0");
    draft_explain_baud(draft);
    if (draft->baud != 9600 && draft->baud != 115200)
        draft_comment(draft, "Warning: the link runs at %u baud, and Tasmota has only 9600 and 115200.", draft->baud);
    draft_line(draft, "SetOption97 %d", draft->baud == 115200);
    if (draft->device.asks_time)
        draft_comment(draft, "The MCU asks for the time, so set your Timezone too.");
}

/* Functions that stand for no datapoint still need an id, and take it from any function that had it. */
static int
spare_id(const draft_t *draft, int wanted)
{
    FOR_EACH_ITEM (const device_datapoint_t, datapoint, draft->device.datapoints)
        wanted += datapoint->id == wanted;
    return wanted;
}

static void
write_tasmota(draft_t *draft)
{
    writer_t writer = { draft, .pairs = wmem_strbuf_new(draft->pool, ""),
                        .settings = wmem_strbuf_new(draft->pool, "") };
    int first_spare = spare_id(draft, 1);

    write_opening(draft);
    if (draft->is_low_power)
        bind_function(&writer, LOW_POWER, LOW_POWER, spare_id(draft, first_spare + 1));
    FOR_EACH_ITEM (const device_datapoint_t, datapoint, draft->device.datapoints) {
        g_string_append_c(draft->out, '\n');
        write_datapoint(&writer, datapoint);
    }
    g_string_append_c(draft->out, '\n');
    if (!writer.is_bound[FIRST_RELAY]) {
        draft_comment(draft, "Function 99 keeps Tasmota from making a relay of datapoint 1.");
        bind_function(&writer, NO_RELAY, NO_RELAY, first_spare);
    }
    draft_line(draft, "Backlog %s", writer.pairs->str);
    if (writer.settings->len > 0)
        draft_line(draft, "Backlog %s", writer.settings->str);
}

void
draft_tasmota_write(page_t *page, wmem_list_t *links)
{
    static const firmware_t tasmota = {
        .name = "Tasmota",
        .comment = "//",
        .use = "Type each line that is no comment into its console, and wait while it restarts.",
        .commands = "00 01 02 03 04 05 06 07 08 1c 24",
        .low_power_commands = "01 02 03 04 05",
        .write = write_tasmota,
    };

    draft_write(page, links, &tasmota);
}
