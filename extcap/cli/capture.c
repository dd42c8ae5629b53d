/* Live capture as users see it: its options, its command and the extcap interface.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/commands.h"

#include "cli/terminal.h"
#include "platform/platform.h"
#include "serial/adapters.h"
#include "serial/recorder.h"

static const char line_tab[] = "Line settings";

/* Wireshark stores the value, so it is the name that survives replugging where there is one. */
static void
offer_ports(choice_sink_t sink, void *sink_data)
{
    g_autoptr(GPtrArray) adapters = adapters_list();

    for (unsigned i = 0; i < adapters->len; i++) {
        const adapter_t *adapter = adapters->pdata[i];
        g_autofree char *label =
            g_strconcat(adapter->device, *adapter->description ? ": " : "", adapter->description, NULL);

        sink(sink_data, &(option_choice_t){ adapter->stable_name ? adapter->stable_name : adapter->device, label });
    }
}

static const option_t port_option = {
    .name = "port",
    .type = OPTION_SUGGESTION,
    .label = "Port",
    .help = "The serial port that listens to one wire, such as " PLATFORM_EXAMPLE_PORT,
    .placeholder = "PATH",
    .required = true,
    .find_choices = offer_ports,
};

static const option_t port2_option = {
    .name = "port2",
    .type = OPTION_SUGGESTION,
    .label = "Second port",
    .help = "The serial port that listens to the other wire",
    .placeholder = "PATH",
    .find_choices = offer_ports,
};

static const option_t baud_option = {
    .name = "baud",
    .type = OPTION_SUGGESTION,
    .label = "Baud rate",
    .help = "Any baud rate, or auto to try the usual ones",
    .placeholder = "RATE",
    .fallback = "9600",
    .choices = (const option_choice_t[]){ { "auto", "Find it" },
                                          { .value = "9600" },
                                          { .value = "19200" },
                                          { .value = "38400" },
                                          { .value = "57600" },
                                          { .value = "115200" },
                                          { .value = "230400" },
                                          { .value = "460800" },
                                          { .value = "921600" },
                                          { 0 } },
};

static const option_t sender_option = {
    .name = "sender",
    .type = OPTION_CHOICE,
    .label = "Sender on the first port",
    .help = "Whose bytes the first port receives",
    .placeholder = "WHO",
    .fallback = "auto",
    .choices = (const option_choice_t[]){ [DIRECTION_UNKNOWN] = { "auto", "Detect" },
                                          [DIRECTION_FROM_MODULE] = { "module", "Module" },
                                          [DIRECTION_FROM_MCU] = { "mcu", "MCU" },
                                          { 0 } },
};

static const option_t data_bits_option = {
    .name = "databits",
    .type = OPTION_CHOICE,
    .label = "Data bits",
    .help = "Data bits",
    .placeholder = "N",
    .fallback = "8",
    .group = line_tab,
    .choices =
        (const option_choice_t[]){ { .value = "5" }, { .value = "6" }, { .value = "7" }, { .value = "8" }, { 0 } },
};

static const option_t parity_option = {
    .name = "parity",
    .type = OPTION_CHOICE,
    .label = "Parity",
    .help = "Parity",
    .placeholder = "KIND",
    .fallback = "none",
    .group = line_tab,
    .choices = (const option_choice_t[]){ [SP_PARITY_NONE] = { "none", "None" },
                                          [SP_PARITY_ODD] = { "odd", "Odd" },
                                          [SP_PARITY_EVEN] = { "even", "Even" },
                                          [SP_PARITY_MARK] = { "mark", "Mark" },
                                          [SP_PARITY_SPACE] = { "space", "Space" },
                                          { 0 } },
};

static const option_t stop_bits_option = {
    .name = "stopbits",
    .type = OPTION_CHOICE,
    .label = "Stop bits",
    .help = "Stop bits",
    .placeholder = "N",
    .fallback = "1",
    .group = line_tab,
    .choices = (const option_choice_t[]){ { .value = "1" }, { .value = "2" }, { 0 } },
};

static const option_t duration_option = {
    .name = "duration",
    .help = "Stop after this many seconds",
    .placeholder = "SECONDS",
};

/* Wireshark has a duration of its own, so its dialog gets the list without the first. */
static const option_t *const capture_options[] = {
    &duration_option, &port_option,      &port2_option,  &baud_option,      &sender_option,
    &dialect_option,  &data_bits_option, &parity_option, &stop_bits_option, NULL,
};

static bool
read_line_settings(const options_t *options, line_settings_t *line, GError **error)
{
    const char *rate = options_get(options, &baud_option);
    int64_t baud = RECORDER_FIND_BAUD;

    if (g_ascii_strcasecmp(rate, "auto") != 0 && !g_ascii_string_to_signed(rate, 10, 1, G_MAXINT, &baud, NULL))
        return fail(error, FAILURE_USAGE, "--baud cannot be '%s'; give a whole number such as 115200, or auto", rate);
    *line = (line_settings_t){ .baud = (int)baud,
                               .data_bits = g_ascii_digit_value(*options_get(options, &data_bits_option)),
                               .parity = options_get_index(options, &parity_option),
                               .stop_bits = g_ascii_digit_value(*options_get(options, &stop_bits_option)) };
    return true;
}

static bool
read_duration(const options_t *options, int64_t *duration_us, GError **error)
{
    const char *text = options_get(options, &duration_option);
    char *end = NULL;
    double seconds = text ? g_ascii_strtod(text, &end) : 0;

    if (text && (*end || !(seconds >= 0.001 && seconds <= 1e9)))
        return fail(error, FAILURE_USAGE, "--duration cannot be '%s'; give a number of seconds, such as 3600", text);
    *duration_us = (int64_t)(seconds * G_TIME_SPAN_SECOND);
    return true;
}

static bool
check_distinct(const char *first, const char *second, GError **error)
{
    g_autofree char *first_device = platform_resolve_port(first);
    g_autofree char *second_device = second ? platform_resolve_port(second) : NULL;

    if (!first_device || g_strcmp0(first_device, second_device) != 0)
        return true;
    return fail(error, FAILURE_USAGE, "both ports are %s; give each wire its own adapter, or leave the second port out",
                first_device);
}

static bool
capture(const job_t *job, GError **error)
{
    static const direction_t opposite[] = {
        [DIRECTION_FROM_MODULE] = DIRECTION_FROM_MCU, [DIRECTION_FROM_MCU] = DIRECTION_FROM_MODULE
    };
    direction_t first = options_get_index(job->options, &sender_option);
    g_auto(terminal_t) terminal = terminal_open();
    recording_t recording = {
        .wires = { { options_get(job->options, &port_option), first },
                   { options_get(job->options, &port2_option), opposite[first] } },
        .dialect = options_get_dialect(job->options),
        .console = job->toolbar ? job->toolbar : &terminal.console,
    };

    return read_line_settings(job->options, &recording.line, error) &&
           read_duration(job->options, &recording.duration_us, error) &&
           check_distinct(recording.wires[0].path, recording.wires[1].path, error) &&
           recorder_run(&recording, job->output, error);
}

const cli_command_t capture_command = {
    .name = "capture",
    .usage = "--port PATH [--port2 PATH] [--baud RATE] [--duration SECONDS] -w FILE",
    .summary = "Record one or both wires of a link until Ctrl-C.",
    .details = "Connect only each adapter's RX and ground. A mains-powered device needs an isolator.\n"
               "A line that you type meanwhile becomes a marker in the capture.",
    .options = capture_options,
    .writes_capture = true,
    .run = capture,
};

const interface_t serial_interface = {
    .name = "mculink",
    .label = "UART between an MCU and its IoT module",
    .options = capture_options + 1,
    .run = capture,
};
