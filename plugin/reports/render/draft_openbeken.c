/* -z mculink,openbeken: a draft of OpenBeken's autoexec.bat.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/render/draft_openbeken.h"

#include "reports/render/draft.h"

enum {
    LAST_CHANNEL = 63
};

/* The read-only channel types, each with the divisors that it comes in. A NULL unit suits any. */
static const struct {
    const char *unit, *type;
    int divisors[4]; /* 1 is the type without a suffix */
} channel_types[] = {
    { "C", "Temperature", { 1, 2, 10, 100 } },
    { "V", "Voltage", { 10, 100 } },
    { "A", "Current", { 10, 100, 1000 } },
    { "W", "Power", { 1, 10, 100 } },
    { "Hz", "Frequency", { 10, 100, 1000 } },
    { "kWh", "EnergyTotal_kWh", { 100, 1000 } },
    { "lx", "Illuminance", { 10 } },
    { "hPa", "Pressure", { 100 } },
    { "%", "Humidity", { 1, 10 } },
    { NULL, "ReadOnly", { 1, 10, 100, 1000 } },
};

/* The script has no escapes, splits a line at a semicolon, and expands $. */
static const char *
label(draft_t *draft, const char *text)
{
    return g_strdelimit(wmem_strdup(draft->pool, text), "\"\\;$/", '_');
}

static bool
suits(const device_datapoint_t *datapoint, const char *unit)
{
    if (g_strcmp0(unit, "%") == 0)
        return draft_is_humidity(datapoint);
    return !unit || g_str_equal(unit, draft_plain_unit(datapoint));
}

/* NULL if no type has its scale. */
static const char *
sensor_type(draft_t *draft, const device_datapoint_t *datapoint)
{
    for (size_t i = 0; i < array_length(channel_types); i++) {
        for (size_t j = 0; j < array_length(channel_types[i].divisors); j++) {
            int divisor = channel_types[i].divisors[j];

            if (!suits(datapoint, channel_types[i].unit) || !draft_divides_by(datapoint, divisor))
                continue;
            return divisor == 1 ? channel_types[i].type
                                : wmem_strdup_printf(draft->pool, "%s_div%d", channel_types[i].type, divisor);
        }
    }
    return NULL;
}

/* A scale would apply to reports but not to writes, so a writable value has none. */
static const char *
value_type(draft_t *draft, const device_datapoint_t *datapoint)
{
    const char *type = datapoint->is_writable ? NULL : sensor_type(draft, datapoint);

    if (!type && !draft_divides_by(datapoint, 1))
        draft_comment(draft, "The channel holds the wire's value, unscaled.");
    if (type)
        return type;
    return datapoint->is_writable ? "TextField" : "ReadOnly";
}

static const char *
channel_type(draft_t *draft, const device_datapoint_t *datapoint)
{
    if (datapoint->type == DP_INT)
        return value_type(draft, datapoint);
    if (datapoint->type == DP_ENUM)
        return datapoint->is_writable ? "Enum" : "ReadOnlyEnum";
    return datapoint->type == DP_BOOL && datapoint->is_writable ? "Toggle" : "ReadOnly";
}

static void
write_options(draft_t *draft, const device_datapoint_t *datapoint, int channel)
{
    wmem_strbuf_t *options = wmem_strbuf_new(draft->pool, "");

    for (int number = 0; number <= UINT8_MAX; number++) {
        const char *text = label(draft, draft_option(draft, datapoint, number));

        if (device_has_option(datapoint, number))
            wmem_strbuf_append_printf(options, strpbrk(text, " ,") ? " \"%d:%s\"" : " %d:%s", number, text);
    }
    draft_explain_options(draft, datapoint);
    draft_line(draft, "setChannelEnum %d%s", channel, options->str);
}

/* Returns whether it took the channel. */
static bool
write_datapoint(draft_t *draft, const device_datapoint_t *datapoint, int channel)
{
    static const char *const link_types[] = { [DP_RAW] = "raw",    [DP_BOOL] = "bool", [DP_INT] = "val",
                                              [DP_STRING] = "str", [DP_ENUM] = "enum", [DP_BITMAP] = "5" };

    g_string_append_c(draft->out, '\n');
    if (!draft_introduce(draft, datapoint) || datapoint->type >= array_length(link_types))
        return false;
    if (dp_is_bytes(datapoint->type)) {
        draft_comment(draft, "A channel holds only numbers. To set this one: tuyaMcu_sendState %u %s VALUE",
                      datapoint->id, link_types[datapoint->type]);
        return false;
    }
    if (datapoint->seen->last->length == 2 || channel > LAST_CHANNEL) {
        draft_comment(draft, "Warning: datapoint %u is left out, since %s.", datapoint->id,
                      channel > LAST_CHANNEL ? "the channels are used up" : "a bitmap of 2 bytes reaches no channel");
        return false;
    }
    draft_line(draft, "setChannelType %d %s", channel, channel_type(draft, datapoint));
    draft_line(draft, "setChannelLabel %d \"%s\"", channel, label(draft, draft_title(draft, datapoint)));
    if (datapoint->type == DP_ENUM)
        write_options(draft, datapoint, channel);
    draft_line(draft, "linkTuyaMCUOutputToChannel %u %s %d", datapoint->id, link_types[datapoint->type], channel);
    return true;
}

static void
write_openbeken(draft_t *draft)
{
    int channel = 1;

    draft_line(draft, "startDriver TuyaMCU");
    if (draft->is_low_power)
        draft_line(draft, "startDriver tmSensor");
    if (draft->device.asks_time) {
        draft_comment(draft, "The MCU asks for the time.");
        draft_line(draft, "startDriver NTP");
    }
    draft_explain_baud(draft);
    draft_line(draft, "tuyaMcu_setBaudRate %u", draft->baud);
    if (!draft->is_low_power) {
        draft_comment(draft, "Guess: the MCU wants to hear that the cloud is connected.");
        draft_line(draft, "tuyaMcu_defWiFiState 4");
    }
    draft_explain_gpios(draft);
    FOR_EACH_ITEM (const device_datapoint_t, datapoint, draft->device.datapoints)
        channel += write_datapoint(draft, datapoint, channel);
}

void
draft_openbeken_write(page_t *page, wmem_list_t *links)
{
    static const firmware_t openbeken = {
        .name = "OpenBeken",
        .comment = "//",
        .use = "Save it on the device as autoexec.bat.",
        .commands = "00 01 02 03 04 05 06 07 08 1c 21 24 2b 34",
        .low_power_commands = "01 02 03 04 05 06 08 0b 10",
        .write = write_openbeken,
    };

    draft_write(page, links, &openbeken);
}
