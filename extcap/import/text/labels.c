/* Reads what an unfamiliar log prints before its hex: a sender, a wire's name, or neither.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/text/labels.h"

#define MCU "(?<![a-z])mcu"
#define MODULE "(?<![a-z])(wi-?fi( module)?|module|esp\\w*|模块|模组)"
#define TO " ?(-+>|=+>|>+|→|to) ?"
#define FROM " ?(<-+|<=+|<+|←) ?"
#define SENDS " ?(sends|sent|says|returns|replies|answers|reports|发送|返回|回复|上报|下发)[^a-z]*$"
#define SENT_TO "(^\\W*|(sent|sends?|sending) )to (the )?"
#define PORT "(mcu|wi-?fi|module|esp\\w*|(com|uart|port|ch|tty[a-z]+|serial)\\d+)"

enum {
    MAX_KEY_LENGTH = 80,
    MAX_LABELS = 1024,
};

#define LABELLED "labelled hex", .line_form = LINES_CHUNKS, .has_notes = true

static const source_t from_mcu = { LABELLED, FROM_MCU };
static const source_t from_module = { LABELLED, FROM_MODULE };
static const source_t named = { LABELLED };

typedef struct {
    const char *pattern;
    const source_t *source;
    GRegex *regex; /* compiled when first needed */
} label_rule_t;

/* The first match counts. A source without a direction is a model for a wire named by the matched text. */
static const label_rule_t general_rules[] = {
    { MCU TO MODULE "|" MODULE FROM "mcu|" MCU SENDS "|from (the )?mcu\\W*$", .source = &from_mcu },
    { MODULE TO "mcu|" MCU FROM MODULE "|" MODULE SENDS "|from (the )?" MODULE "\\W*$|" SENT_TO "mcu\\W*$",
      .source = &from_module },
    { "(?<![a-z])(" PORT "\\W{1,3})?([rt]xd?\\d?|recv)(?![a-z])", .source = &named },
    { "(?<![a-z])(" PORT "\\W{1,3})?(received?|sent|send(ing)?|read|write|in|out)(?=( ?[a-z]+)? ?[]:>=)]\\W*$)",
      .source = &named },
    { "(接收|收到|发送)(?=[^a-z]{0,8}$)", .source = &named },
    { "(?<![a-z])([-=]*>+|<+[-=]*|→|←)(?=[^a-z<>]*$)", .source = &named },
    { "^\\W*\\K" PORT "(?=\\W*$)", .source = &named },
};

struct labels {
    collector_t *collector;
    GArray *rules;     /* of label_rule_t: the readers' first, then those above */
    GHashTable *known; /* of label_t, by key */
};

labels_t *
labels_new(collector_t *collector, const reader_t *const *readers)
{
    labels_t *labels = g_new0(labels_t, 1);

    labels->collector = collector;
    labels->rules = g_array_new(FALSE, FALSE, sizeof(label_rule_t));
    for (; *readers; readers++) {
        if ((*readers)->label_pattern)
            g_array_append_vals(labels->rules,
                                &(label_rule_t){ (*readers)->label_pattern, .source = (*readers)->label_source }, 1);
    }
    g_array_append_vals(labels->rules, general_rules, G_N_ELEMENTS(general_rules));
    labels->known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    return labels;
}

void
labels_free(labels_t *labels)
{
    for (unsigned i = 0; i < labels->rules->len; i++)
        g_clear_pointer(&g_array_index(labels->rules, label_rule_t, i).regex, g_regex_unref);
    g_array_unref(labels->rules);
    g_hash_table_unref(labels->known);
    g_free(labels);
}

/* The end of the text, with single spaces, and without numbers other than those in names like "uart2". */
static void
make_key(const char *text, const char *end, char key[MAX_KEY_LENGTH + 1])
{
    size_t length = 0;
    bool in_name = false;

    for (text = end - MIN(end - text, MAX_KEY_LENGTH); text < end; text++) {
        bool is_space = g_ascii_isspace(*text);

        in_name = g_ascii_isalpha(*text) || (in_name && g_ascii_isdigit(*text));
        if (is_space ? length > 0 && key[length - 1] != ' ' : in_name || !g_ascii_isdigit(*text))
            key[length++] = (char)(is_space ? ' ' : *text);
    }
    key[length] = '\0';
}

static const source_t *
classify(labels_t *labels, const char *key)
{
    for (unsigned i = 0; i < labels->rules->len; i++) {
        label_rule_t *rule = &g_array_index(labels->rules, label_rule_t, i);
        g_autoptr(GMatchInfo) match = NULL;

        if (!rule->regex)
            rule->regex = g_regex_new(rule->pattern, G_REGEX_RAW | G_REGEX_OPTIMIZE, 0, NULL);
        if (!g_regex_match(rule->regex, key, 0, &match))
            continue;
        if (rule->source->direction != DIRECTION_UNKNOWN)
            return rule->source;

        g_autofree char *matched = g_match_info_fetch(match, 0);
        g_autofree char *name = g_ascii_strup(matched, -1);
        return collector_named_source(labels->collector, rule->source, name, strlen(name));
    }
    return NULL;
}

label_t *
labels_read(labels_t *labels, const char *text, const char *end)
{
    char key[MAX_KEY_LENGTH + 1];

    make_key(text, end, key);

    label_t *label = g_hash_table_lookup(labels->known, key);
    if (label)
        return label;
    if (g_hash_table_size(labels->known) == MAX_LABELS)
        g_hash_table_remove_all(labels->known);
    label = g_new0(label_t, 1);
    label->source = classify(labels, key);
    g_hash_table_insert(labels->known, g_strdup(key), label);
    return label;
}
