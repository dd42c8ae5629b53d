/* The two ways to open a log: `mculink import`, and the interface mculink-log in Wireshark.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/commands.h"

#include "failure.h"
#include "import/import.h"

enum {
    LEAST_BAUD = 50,
    MOST_BAUD = 20000000,
};

static const option_t file_option = {
    .name = "file",
    .type = OPTION_FILE,
    .label = "Log file",
    .help = "A firmware's log, a terminal's capture or a logic analyser's export",
    .required = true,
};

static const option_t file2_option = {
    .name = "file2",
    .type = OPTION_FILE,
    .label = "Second file",
    .help = "The link's other wire, if it has a file of its own",
};

static const option_t follow_option = {
    .name = "follow",
    .type = OPTION_FLAG,
    .label = "Follow as it grows",
    .help = "Wait for more at the end of the file, until stopped",
};

static const option_t replay_option = {
    .name = "replay",
    .type = OPTION_FLAG,
    .label = "Replay at its own pace",
    .help = "Give each frame when its time has come",
};

static const option_t channels_option = {
    .name = "channels",
    .type = OPTION_TEXT,
    .label = "Channels",
    .help = "The logic analyser's channels to decode, such as D0,D1, if they should not be found",
    .placeholder = "NAMES",
};

static const option_t baud_option = {
    .name = "baud",
    .type = OPTION_TEXT,
    .label = "Baud rate",
    .help = "The baud rate on a logic analyser's channels, if it should not be found",
    .placeholder = "RATE",
};

/* `baud` stays 0 if the rate is to be found. */
static bool
read_baud(const options_t *options, guint64 *baud, GError **error)
{
    const char *text = options_get(options, &baud_option);

    if (!text || g_str_equal(text, "auto") || g_ascii_string_to_unsigned(text, 10, LEAST_BAUD, MOST_BAUD, baud, NULL))
        return true;
    return fail(error, FAILURE_USAGE, "--baud cannot be '%s'; give a number from %d to %d", text, LEAST_BAUD,
                MOST_BAUD);
}

static bool
run(const job_t *job, GError **error)
{
    const options_t *options = job->options;
    guint64 baud = 0;

    if (!read_baud(options, &baud, error))
        return false;

    const import_settings_t settings = {
        .paths = { job->for_wireshark ? options_get(options, &file_option) : job->operands[0],
                   job->for_wireshark ? options_get(options, &file2_option) : job->operands[1] },
        .dialect = options_get_dialect(options),
        .levels = { options_get(options, &channels_option), (unsigned)baud },
        .follow = options_get(options, &follow_option) != NULL,
        .replay = options_get(options, &replay_option) != NULL,
        .for_wireshark = job->for_wireshark,
    };

    return import_run(&settings, job->output, error);
}

const cli_command_t import_command = {
    .name = "import",
    .usage = "FILE [FILE2] -w FILE",
    .summary = "Turn a log, a hex dump or raw bytes into a capture.",
    .details = "The form is recognised by content: raw bytes, hex among notes, xxd, hexdump, RealTerm, Tasmota,\n"
               "ESPHome, OpenBeken, TuyaMCUAnalyzer, SSCOM, XCOM, UartAssist, SniffUART, Saleae, sigrok-cli\n"
               "or a sigrok session.\n"
               "FILE2 is the link's other wire. - is standard input.",
    .options = (const option_t *const[]){ &dialect_option, &follow_option, &replay_option, &channels_option,
                                          &baud_option, NULL },
    .min_operands = 1,
    .max_operands = 2,
    .writes_capture = true,
    .run = run,
};

const interface_t log_interface = {
    .name = "mculink-log",
    .label = "Log of the UART between an MCU and its IoT module",
    .options = (const option_t *const[]){ &file_option, &file2_option, &follow_option, &replay_option, &dialect_option,
                                          &channels_option, &baud_option, NULL },
    .run = run,
};
