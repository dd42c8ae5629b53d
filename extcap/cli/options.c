/* Describes an option once, for the command line, for --help and for Wireshark's dialog.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/options.h"

#include "failure.h"
#include "wire/dialect_names.h"

typedef struct {
    const option_t *option;
    char *help;
    char *list_name;
    char *text, *picked;
    char **list;
    gboolean flag;
} setting_t;

struct options {
    setting_t *settings;
    size_t count;
};

#define DIALECT_CHOICE(name) { #name, #name },

const option_t dialect_option = {
    .name = "dialect",
    .type = OPTION_CHOICE,
    .label = "Dialect",
    .help = "The protocol, if it should not be detected",
    .placeholder = "NAME",
    .fallback = "auto",
    .choices = (const option_choice_t[]){ { "auto", "Detect" }, FOR_EACH_DIALECT(DIALECT_CHOICE){ 0 } },
};

static char *
join_choices(const option_choice_t *choices)
{
    GString *text = g_string_new(choices->value);

    while ((++choices)->value)
        g_string_append_printf(text, "%s%s", choices[1].value ? ", " : " or ", choices->value);
    return g_string_free(text, FALSE);
}

static char *
describe(const option_t *option)
{
    GString *text = g_string_new(option->help);

    if (option->type == OPTION_CHOICE) {
        g_autofree char *choices = join_choices(option->choices);

        g_string_append_printf(text, ": %s", choices);
    }
    if (option->fallback)
        g_string_append_printf(text, " (default %s)", option->fallback);
    return g_string_free(text, FALSE);
}

/* Values are taken as file names, because GLib rejects other text that the locale cannot hold. */
static void
add_entries(GOptionContext *context, setting_t *setting)
{
    const option_t *option = setting->option;
    GOptionEntry entries[3] = { { option->name, 0, 0, G_OPTION_ARG_FILENAME, (void *)&setting->text, setting->help,
                                  option->placeholder } };

    if (option->type == OPTION_FLAG) {
        entries[0].arg = G_OPTION_ARG_NONE;
        entries[0].arg_data = &setting->flag;
    } else if (option->type == OPTION_LIST) {
        entries[0].arg = G_OPTION_ARG_FILENAME_ARRAY;
        entries[0].arg_data = (void *)&setting->list;
    } else if (option->type == OPTION_SUGGESTION) {
        setting->list_name = g_strconcat(option->name, OPTION_LIST_SUFFIX, NULL);
        entries[1] = (GOptionEntry){ setting->list_name, 0, G_OPTION_FLAG_HIDDEN, G_OPTION_ARG_FILENAME,
                                     .arg_data = (void *)&setting->picked };
    }
    g_option_context_add_main_entries(context, entries, NULL);
}

options_t *
options_new(const option_t *const *list, GOptionContext *context)
{
    options_t *options = g_new0(options_t, 1);

    while (list && list[options->count])
        options->count++;
    options->settings = g_new0(setting_t, options->count);
    for (size_t i = 0; i < options->count; i++) {
        options->settings[i] = (setting_t){ .option = list[i], .help = describe(list[i]) };
        add_entries(context, &options->settings[i]);
    }
    return options;
}

void
options_free(options_t *options)
{
    for (size_t i = 0; i < options->count; i++) {
        g_free(options->settings[i].help);
        g_free(options->settings[i].list_name);
        g_free(options->settings[i].text);
        g_free(options->settings[i].picked);
        g_strfreev(options->settings[i].list);
    }
    g_free(options->settings);
    g_free(options);
}

static const char *
given_value(const setting_t *setting)
{
    if (setting->option->type == OPTION_FLAG)
        return setting->flag ? "true" : NULL;
    if (setting->option->type != OPTION_SUGGESTION)
        return setting->text;

    /* Pasted text often brings a space along. */
    const char *value = setting->text && *g_strstrip(setting->text) ? setting->text : setting->picked;
    return g_strcmp0(value, OPTION_NOTHING) == 0 ? NULL : value;
}

const char *
options_get(const options_t *options, const option_t *option)
{
    for (size_t i = 0; i < options->count; i++) {
        const char *value = options->settings[i].option == option ? given_value(&options->settings[i]) : NULL;

        if (value && *value)
            return value;
    }
    return option->fallback;
}

char **
options_get_list(const options_t *options, const option_t *option)
{
    for (size_t i = 0; i < options->count; i++) {
        if (options->settings[i].option == option)
            return options->settings[i].list;
    }
    return NULL;
}

int
options_get_index(const options_t *options, const option_t *option)
{
    const char *value = options_get(options, option);

    for (int i = 0; value && option->choices[i].value; i++) {
        if (g_ascii_strcasecmp(option->choices[i].value, value) == 0)
            return i;
    }
    return -1;
}

static bool
check_option(const options_t *options, const option_t *option, GError **error)
{
    const char *value = options_get(options, option);

    if (!value && option->required)
        return fail(error, FAILURE_USAGE, "--%s is missing. %s", option->name, option->help);
    if (!value || option->type != OPTION_CHOICE || options_get_index(options, option) >= 0)
        return true;

    g_autofree char *choices = join_choices(option->choices);
    return fail(error, FAILURE_USAGE, "--%s cannot be '%s'; give %s", option->name, value, choices);
}

bool
options_check(const options_t *options, GError **error)
{
    for (size_t i = 0; i < options->count; i++) {
        if (!check_option(options, options->settings[i].option, error))
            return false;
    }
    return true;
}

const char *
options_get_dialect(const options_t *options)
{
    int index = options_get_index(options, &dialect_option);

    return index > 0 ? dialect_option.choices[index].value : NULL;
}
