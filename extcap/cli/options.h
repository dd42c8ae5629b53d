/* Describes an option once, for the command line, for --help and for Wireshark's dialog.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
    OPTION_TEXT,
    OPTION_FLAG,
    OPTION_FILE,       /* one to read */
    OPTION_CHOICE,     /* one of the choices */
    OPTION_SUGGESTION, /* one of the choices, or any other text */
    OPTION_LIST,       /* text that may be given several times; not for the dialog */
} option_type_t;

/* Wireshark 4.0 has no editable list, so an OPTION_SUGGESTION is a text field and a list with this suffix.
 * The text wins. OPTION_NOTHING in either one stands for no value. */
#define OPTION_LIST_SUFFIX "list"
#define OPTION_NOTHING "none"

/* A list of these ends with a NULL value. */
typedef struct {
    const char *value;
    const char *label;
} option_choice_t;

typedef void (*choice_sink_t)(void *sink_data, const option_choice_t *choice);

typedef struct {
    const char *name; /* without hyphens, because tshark's -o drops them */
    option_type_t type;
    const char *label;       /* in the dialog */
    const char *help;        /* in --help, and as the dialog's tooltip */
    const char *placeholder; /* the word for the value in --help */
    const char *fallback;    /* the value when none or an empty one is given */
    const char *group;       /* the dialog's tab, unless it is the first */
    bool required;
    const option_choice_t *choices;
    void (*find_choices)(choice_sink_t sink, void *sink_data); /* instead, if only the system knows them */
} option_t;

/* The values given for a list of options, which ends with NULL. */
typedef struct options options_t;

/* Adds the options to `context`. The result has their values once that has parsed, and must outlive it. */
options_t *options_new(const option_t *const *list, GOptionContext *context);
void options_free(options_t *options);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(options_t, options_free)

/* Fails on a missing option that is required, and on a value that is none of the choices. */
bool options_check(const options_t *options, GError **error);

/* The value, else the fallback, else NULL. A flag is NULL unless given, as is an option not in the list. */
const char *options_get(const options_t *options, const option_t *option);

/* The values of an OPTION_LIST, which end with NULL; or NULL if there are none. */
char **options_get_list(const options_t *options, const option_t *option);

/* The position of an OPTION_CHOICE's value among its choices. */
int options_get_index(const options_t *options, const option_t *option);

extern const option_t dialect_option;

/* The dialect as output_begin() takes it. */
const char *options_get_dialect(const options_t *options);
