/* mculink check: the plugin's check report, with an exit status for test rigs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/commands.h"
#include "cli/level_options.h"
#include "cli/wireshark.h"

/* In the order of the choices of --format. Each pattern finds the verdict where no text from the wire can stand. */
static const struct {
    const char *report;
    const char *verdict_pattern;
} formats[] = {
    { "mculink,check", "\nVerdict: (\\w+)\\s*\\z" },
    { "mculink,json", "\"verdict\": \"(\\w+)\"" },
    { "mculink,junit", "<!-- Verdict: (\\w+) -->" },
};

static const option_t format_option = {
    .name = "format",
    .type = OPTION_CHOICE,
    .help = "The form of the report",
    .placeholder = "FORM",
    .fallback = "text",
    .choices = (const option_choice_t[]){ { .value = "text" }, { .value = "json" }, { .value = "junit" }, { 0 } },
};

static const option_t ignore_option = {
    .name = "ignore",
    .type = OPTION_LIST,
    .help = "A rule that does not count against the verdict, such as mcu_restart; may be repeated",
    .placeholder = "RULE",
};

static const option_t expect_option = {
    .name = "expect",
    .type = OPTION_LIST,
    .help = "A display filter that some frame must match; may be repeated",
    .placeholder = "FILTER",
};

static void
add_argument(GPtrArray *arguments, const char *flag, const char *prefix, const char *value)
{
    g_ptr_array_add(arguments, g_strdup(flag));
    g_ptr_array_add(arguments, g_strconcat(prefix, value, NULL));
}

static bool
exit_by_verdict(const char *report, const char *pattern, GError **error)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_autofree char *verdict = g_regex_match(regex, report, 0, &match) ? g_match_info_fetch(match, 1) : NULL;

    if (!verdict)
        return fail(error, FAILURE_USAGE, "tshark gave no verdict");
    return g_str_equal(verdict, "PASS") ||
           fail_silently(error, g_str_equal(verdict, "FAIL") ? FAILURE_RUN : FAILURE_INCONCLUSIVE);
}

static bool
check(const job_t *job, GError **error)
{
    g_autoptr(GPtrArray) arguments = g_ptr_array_new_with_free_func(g_free);
    int format = options_get_index(job->options, &format_option);
    char **ignored = options_get_list(job->options, &ignore_option);

    add_argument(arguments, "-z", formats[format].report, "");
    if (ignored) {
        g_autofree char *rules = g_strjoinv(",", ignored);
        add_argument(arguments, "-o", "mculink.ignore:", rules);
    }
    for (char **filter = options_get_list(job->options, &expect_option); filter && *filter; filter++)
        add_argument(arguments, "-z", "mculink,expect,", *filter);
    g_ptr_array_add(arguments, NULL);

    g_autofree char *report = wireshark_report(job, (const char *const *)arguments->pdata, error);
    if (!report) {
        /* Status 1 means FAIL here, so whatever kept the check from running is 2. */
        (*error)->domain = FAILURE;
        (*error)->code = FAILURE_USAGE;
        return false;
    }
    if (fputs(report, stdout) == EOF || fflush(stdout) != 0)
        return fail(error, FAILURE_USAGE, "cannot write the report to standard output");
    return exit_by_verdict(report, formats[format].verdict_pattern, error);
}

const cli_command_t check_command = {
    .name = "check",
    .usage = "FILE [FILE2] [--format FORM] [--ignore RULE] [--expect FILTER]",
    .summary = "Say whether a link is healthy and, if it is not, why.",
    .details = "FILE is a capture, or anything that 'mculink import' reads. FILE2 is the link's other wire.\n"
               "The exit status is 0 for PASS, 1 for FAIL, 3 for INCONCLUSIVE, and 2 if the check could not run.",
    .options = (const option_t *const[]){ &format_option, &ignore_option, &expect_option, &schema_option,
                                          &dialect_option, &channels_option, &channel_baud_option, NULL },
    .min_operands = 1,
    .max_operands = 2,
    .run = check,
};
