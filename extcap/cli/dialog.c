/* Describes a list of options to Wireshark, which builds its dialog and its preferences from that.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/dialog.h"

#include <stdio.h>

/* One line of the dialog. */
typedef struct {
    const option_t *option;
    int number;
    unsigned choices; /* printed so far */
} row_t;

static const char *const type_names[] = {
    [OPTION_TEXT] = "string",     [OPTION_FLAG] = "boolflag",       [OPTION_FILE] = "fileselect",
    [OPTION_CHOICE] = "selector", [OPTION_SUGGESTION] = "selector",
};

/* The protocol has no escapes, and an adapter's description is text from a device. */
static void
print_field(const char *key, const char *value)
{
    if (!value)
        return;

    g_autofree char *text = g_utf8_make_valid(value, -1);
    printf("{%s=%s}", key, g_strdelimit(text, "{}\r\n", ' '));
}

static void
print_choice(void *data, const option_choice_t *choice)
{
    row_t *row = data;

    row->choices++;
    printf("value {arg=%d}", row->number);
    print_field("value", choice->value);
    print_field("display", choice->label ? choice->label : choice->value);
    print_field("default", g_strcmp0(choice->value, row->option->fallback) == 0 ? "true" : NULL);
    putchar('\n');
}

/* A list starts on its first entry, and Wireshark saves that on Start. From then on it skips the dialog, unless the
 * entry of a required list is empty. So where nothing is found, the first entry is an empty one, which also keeps
 * Start disabled. */
static void
print_choices(row_t *row)
{
    const option_t *option = row->option;
    bool offers_nothing = option->type == OPTION_SUGGESTION && !option->fallback;

    if (offers_nothing && !option->required)
        print_choice(row, &(option_choice_t){ OPTION_NOTHING, "None, or typed below" });
    for (const option_choice_t *choice = option->choices; choice && choice->value; choice++)
        print_choice(row, choice);
    if (option->find_choices)
        option->find_choices(print_choice, row);
    if (!offers_nothing || !option->required)
        return;
    if (row->choices == 0)
        print_choice(row, &(option_choice_t){ "", "None was found; plug one in and look again" });
    print_choice(row, &(option_choice_t){ OPTION_NOTHING, "Typed below" });
}

static void
print_row(const row_t *row, const char *name)
{
    const option_t *option = row->option;

    printf("arg {number=%d}{call=--%s}", row->number, name);
    print_field("display", option->label);
    print_field("type", type_names[option->type]);
    print_field("tooltip", option->help);
    print_field("default", option->fallback);
    print_field("group", option->group ? option->group : "Capture");
    print_field("required", option->required ? "true" : NULL);
    print_field("mustexist", option->type == OPTION_FILE ? "true" : NULL);
    print_field("reload", option->find_choices ? "true" : NULL);
    print_field("placeholder", option->find_choices ? "Look again" : NULL);
    putchar('\n');
}

static void
print_text_row(const option_t *suggestion, int number)
{
    const option_t text = { .label = "or type it", .help = "Overrides the list above", .group = suggestion->group };

    print_row(&(row_t){ &text, .number = number }, suggestion->name);
}

void
dialog_print(const option_t *const *options, const char *reload)
{
    for (int i = 0; options[i]; i++) {
        bool has_text_row = options[i]->type == OPTION_SUGGESTION;
        g_autofree char *name = g_strconcat(options[i]->name, has_text_row ? OPTION_LIST_SUFFIX : "", NULL);
        row_t row = { options[i], .number = 2 * i };

        if (!reload)
            print_row(&row, name);
        if (!reload || g_str_equal(reload + strspn(reload, "-"), name))
            print_choices(&row);
        if (!reload && has_text_row)
            print_text_row(options[i], row.number + 1);
    }
}
