/* mculink datapoints: the plugin's datapoint report.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/commands.h"
#include "cli/level_options.h"
#include "cli/wireshark.h"

/* In the order of the choices of --format */
static const char *const reports[] = { "mculink,datapoints", "mculink,datapoints_csv", "mculink,datapoints_json" };

static const option_t format_option = {
    .name = "format",
    .type = OPTION_CHOICE,
    .help = "The form of the table",
    .placeholder = "FORM",
    .fallback = "text",
    .choices = (const option_choice_t[]){ { .value = "text" }, { .value = "csv" }, { .value = "json" }, { 0 } },
};

static bool
print_datapoints(const job_t *job, GError **error)
{
    const char *const arguments[] = { "-z", reports[options_get_index(job->options, &format_option)], NULL };
    g_autofree char *report = wireshark_report(job, arguments, error);

    if (!report)
        return false;
    return (fputs(report, stdout) != EOF && fflush(stdout) == 0) ||
           fail(error, FAILURE_RUN, "cannot write the table to standard output");
}

const cli_command_t datapoints_command = {
    .name = "datapoints",
    .usage = "FILE [FILE2] [--format FORM]",
    .summary = "List what each datapoint did, and what changed after each marker.",
    .details = "FILE is a capture, or anything that 'mculink import' reads. FILE2 is the link's other wire.",
    .options = (const option_t *const[]){ &format_option, &schema_option, &dialect_option, &channels_option,
                                          &channel_baud_option, NULL },
    .min_operands = 1,
    .max_operands = 2,
    .run = print_datapoints,
};
