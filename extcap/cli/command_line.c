/* The program as people call it: `mculink COMMAND ...`, --help and --version.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/command_line.h"

static bool
print_help(const cli_command_t *const *commands)
{
    puts("Records the UART between an appliance's MCU and its IoT module, for Wireshark.\n\nUsage:");
    for (; *commands; commands++) {
        const cli_command_t *command = *commands;

        printf("  mculink %s%s%s\n      %s\n", command->name, *command->usage ? " " : "", command->usage,
               command->summary);
    }
    puts("  mculink COMMAND --help\n      List a command's options.\n"
         "  mculink --version\n      Print the version.");
    return true;
}

static GOptionContext *
context_new(const cli_command_t *command, char **output_name)
{
    const GOptionEntry output_entries[2] = { { "write", 'w', 0, G_OPTION_ARG_FILENAME, (void *)output_name,
                                               "The pcapng file to write, or - for standard output", "FILE" } };
    g_autofree char *name = g_strconcat("mculink ", command->name, NULL);
    GOptionContext *context = g_option_context_new(command->max_operands ? command->usage : NULL);

    g_set_prgname(name);
    g_option_context_set_summary(context, command->summary);
    g_option_context_set_description(context, command->details);
    if (command->writes_capture)
        g_option_context_add_main_entries(context, output_entries, NULL);
    return context;
}

/* The words after the command's name. GLib leaves "--" among them if a later one starts with a hyphen. */
static char **
find_operands(char **words)
{
    char **operands = words + 2;

    for (char **word = operands; *word; word++) {
        if (g_str_equal(*word, "--")) {
            g_free(*word);
            memmove((void *)word, (void *)(word + 1), (g_strv_length(word + 1) + 1) * sizeof *word);
            break;
        }
    }
    return operands;
}

static bool
check_job(const cli_command_t *command, const job_t *job, GError **error)
{
    unsigned count = g_strv_length(job->operands);

    if (count > command->max_operands)
        return fail(error, FAILURE_USAGE, "unexpected '%s'; use: mculink %s %s", job->operands[command->max_operands],
                    command->name, command->usage);
    if (count < command->min_operands)
        return fail(error, FAILURE_USAGE, "too few arguments; use: mculink %s %s", command->name, command->usage);
    if (!options_check(job->options, error))
        return false;
    if (command->writes_capture && !job->output)
        return fail(error, FAILURE_USAGE, "-w is missing. Give the file to write, or - for standard output");
    return true;
}

static bool
run_command(const cli_command_t *command, char ***words, GError **error)
{
    g_autofree char *output_name = NULL;
    g_autoptr(options_t) options = NULL;
    g_autoptr(GOptionContext) context = context_new(command, &output_name);

    options = options_new(command->options, context);
    if (!g_option_context_parse_strv(context, words, error))
        return false;

    g_autoptr(output_t) output = output_name && *output_name ? output_new(output_name) : NULL;
    job_t job = { .options = options, .operands = find_operands(*words), .output = output };
    return check_job(command, &job, error) && command->run(&job, error) && (!output || output_close(output, error));
}

bool
command_line_run(const cli_command_t *const *commands, char ***words, GError **error)
{
    const char *first = (*words)[1];

    if (!first)
        return fail(error, FAILURE_USAGE, "no command given; 'mculink --help' lists them");
    if (g_strv_contains((const char *[]){ "--help", "-h", "help", NULL }, first))
        return print_help(commands);
    if (g_str_equal(first, "--version")) {
        puts("mculink " MCULINK_VERSION);
        return true;
    }
    for (; *commands; commands++) {
        if (g_str_equal((*commands)->name, first))
            return run_command(*commands, words, error);
    }
    return fail(error, FAILURE_USAGE, "'%s' is no command; 'mculink --help' lists them", first);
}
