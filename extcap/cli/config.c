/* mculink config: the plugin's draft of a configuration for another firmware.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/commands.h"
#include "cli/level_options.h"
#include "cli/wireshark.h"

static const char refusal[] = "No draft: ";

/* Each is also the name of a report. */
static const option_t firmware_option = {
    .name = "for",
    .type = OPTION_CHOICE,
    .help = "The firmware to draft for",
    .placeholder = "FIRMWARE",
    .required = true,
    .choices =
        (const option_choice_t[]){ { .value = "esphome" }, { .value = "openbeken" }, { .value = "tasmota" }, { 0 } },
};

/* The draft usually goes straight to a file, where its warnings would not be seen. */
static void
point_to_warnings(const char *draft)
{
    if (g_regex_match_simple("^(#|//) Warning: ", draft, G_REGEX_MULTILINE | G_REGEX_RAW, 0))
        fputs("mculink: the draft has warnings; read its comments\n", stderr);
}

static bool
print_draft(const job_t *job, GError **error)
{
    const char *firmware = firmware_option.choices[options_get_index(job->options, &firmware_option)].value;
    g_autofree char *name = g_strconcat("mculink,", firmware, NULL);
    g_autofree char *draft = wireshark_report(job, (const char *const[]){ "-z", name, NULL }, error);

    if (!draft)
        return false;
    if (g_str_has_prefix(draft, refusal))
        return fail(error, FAILURE_RUN, "%s", g_strchomp(draft + strlen(refusal)));
    if (fputs(draft, stdout) == EOF || fflush(stdout) != 0)
        return fail(error, FAILURE_RUN, "cannot write the draft to standard output");
    point_to_warnings(draft);
    return true;
}

const cli_command_t config_command = {
    .name = "config",
    .usage = "FILE [FILE2] --for esphome|openbeken|tasmota",
    .summary = "Draft a configuration for the firmware that is to replace the module's.",
    .details = "FILE is a capture, or anything that 'mculink import' reads. FILE2 is the link's other wire.\n"
               "The draft goes to standard output. Its comments say what is a guess.",
    .options = (const option_t *const[]){ &firmware_option, &schema_option, &dialect_option, &channels_option,
                                          &channel_baud_option, NULL },
    .min_operands = 1,
    .max_operands = 2,
    .run = print_draft,
};
