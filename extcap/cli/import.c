/* The two ways to open a log: `mculink import`, and the interface mculink-log in Wireshark.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/commands.h"

#include "cli/level_options.h"
#include "import/import.h"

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

static bool
run(const job_t *job, GError **error)
{
    const options_t *options = job->options;
    import_settings_t settings = {
        .paths = { job->for_wireshark ? options_get(options, &file_option) : job->operands[0],
                   job->for_wireshark ? options_get(options, &file2_option) : job->operands[1] },
        .dialect = options_get_dialect(options),
        .follow = options_get(options, &follow_option) != NULL,
        .replay = options_get(options, &replay_option) != NULL,
        .for_wireshark = job->for_wireshark,
    };

    return level_options_read(options, &settings.levels, error) && import_run(&settings, job->output, error);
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
                                          &channel_baud_option, NULL },
    .min_operands = 1,
    .max_operands = 2,
    .writes_capture = true,
    .run = run,
};

const interface_t log_interface = {
    .name = "mculink-log",
    .label = "Log of the UART between an MCU and its IoT module",
    .options = (const option_t *const[]){ &file_option, &file2_option, &follow_option, &replay_option, &dialect_option,
                                          &channels_option, &channel_baud_option, NULL },
    .run = run,
};
