/* Runs tshark or Wireshark on a command's operands: a capture, or one or two files that are imported first.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/wireshark.h"

#include "cli/operands.h"
#include "platform/platform.h"

const option_t schema_option = {
    .name = "schema",
    .type = OPTION_FILE,
    .help = "A product definition, or a folder of them, to name the datapoints",
    .placeholder = "PATH",
};

static void
add_preference(GPtrArray *words, const char *name, const char *value)
{
    if (!value)
        return;
    g_ptr_array_add(words, g_strdup("-o"));
    g_ptr_array_add(words, g_strdup_printf("mculink.%s:%s", name, value));
}

static run_result_t
run(const char *program, const job_t *job, const char *capture, const char *const *arguments, bool with_profile)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func(g_free);
    const char *const opening[] = { program, "-r", capture, with_profile ? "-C" : NULL, "mculink", NULL };

    for (const char *const *word = opening; *word; word++)
        g_ptr_array_add(words, g_strdup(*word));
    add_preference(words, "schema", options_get(job->options, &schema_option));
    add_preference(words, "dialect", options_get_dialect(job->options));
    for (; *arguments; arguments++)
        g_ptr_array_add(words, g_strdup(*arguments));
    g_ptr_array_add(words, NULL);
    return platform_run((char **)words->pdata);
}

/* Without the name of the program, and without the warning that every run as root gets. */
static char *
tidy_complaints(const char *errors)
{
    g_autoptr(GRegex) clutter =
        g_regex_new("^(tshark: |Running as user .*\n)", G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);

    return g_strstrip(g_regex_replace_literal(clutter, errors, -1, 0, "", 0, NULL));
}

static bool
check_result(const run_result_t *result, const char *name, GError **error)
{
    g_autofree char *complaints = tidy_complaints(result->errors);

    /* Wireshark only warns of a rule that does not exist, and a test rig would not notice. */
    if (result->succeeded && !strstr(complaints, "mculink.ignore: "))
        return true;
    if (strstr(complaints, "Invalid -z argument") || strstr(complaints, "unknown preference"))
        return fail(error, FAILURE_USAGE, "%s does not load this version of the mculink plugin; %s", name,
                    platform_install_advice("mculink"));
    return fail(error, FAILURE_USAGE, "%s", *complaints ? complaints : "Wireshark's program ended abnormally");
}

static bool
run_on_operands(const char *name, const job_t *job, const char *const *arguments, run_result_t *result, GError **error)
{
    const char *schema = options_get(job->options, &schema_option);
    g_autofree char *program = platform_find_program(name);
    g_auto(operands_t) operands = { 0 };

    if (!program)
        return fail(error, FAILURE_USAGE, "%s was not found; %s", name, platform_install_advice(name));
    if (schema && !g_file_test(schema, G_FILE_TEST_EXISTS))
        return fail(error, FAILURE_USAGE, "--schema %s does not exist", schema);
    if (!operands_to_capture(&operands, job, error))
        return false;
    *result = run(program, job, operands.capture, arguments, true);
    /* The profile holds the user's datapoint table, but all works without it. */
    if (!result->succeeded && strstr(result->errors, "Profile \"mculink\" does not exist")) {
        run_result_clear(result);
        *result = run(program, job, operands.capture, arguments, false);
    }
    return check_result(result, name, error);
}

char *
wireshark_report(const job_t *job, const char *const *arguments, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_auto(run_result_t) result = { 0 };

    g_strv_builder_add(builder, "-2nq");
    for (; *arguments; arguments++)
        g_strv_builder_add(builder, *arguments);

    g_auto(GStrv) all = g_strv_builder_end(builder);
    if (!run_on_operands("tshark", job, (const char *const *)all, &result, error))
        return NULL;

    g_autofree char *complaints = tidy_complaints(result.errors);
    if (*complaints)
        fprintf(stderr, "mculink: %s\n", complaints);
    return g_steal_pointer(&result.output);
}

bool
wireshark_open(const job_t *job, GError **error)
{
    g_auto(run_result_t) result = { 0 };

    return run_on_operands("wireshark", job, (const char *const[]){ NULL }, &result, error);
}
