/* Tells from its names whether a datapoint holds a secret, since only tuya-local's files mark them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/secrets.h"

#include "support/pattern.h"

/* Some stems are part of no innocent word, so they count inside "wifipassword" too. */
static pattern_t secret_words = {
    .source = "passw|passcode|passphrase|pwd|secret(?!ar)|token\\b|密码|密碼|密钥|秘钥|口令"
              "|\\b(psk|pin|pincode|passkey)\\b|(?<!low |high |band )\\bpass\\b"
              "|\\b(local|remote no ..|set|api|auth|private|access|wifi) ?key\\b"
              "|\\b(door|unlock|admin|access) code\\b|\\bunlock method (create|modify)\\b",
    .flags = G_REGEX_RAW,
};

/* A number with one of these says something about a secret, or about another kind of pin. */
static pattern_t measure_words = {
    .source = "\\b(len|length|size|digits|count|cnt|total|balance|id|index|times|tries|attempts|retries|errors?|rate"
              "|limit|timeout|time|max|min|state|status|type|gpio|led)\\b|长度|位数|次数|数量|个数|余额|编号|序号|时间",
    .flags = G_REGEX_RAW,
};

/* "doorPIN2_new" gives "door pin 2 new". */
static char *
words_of(const char *text)
{
    static pattern_t gaps = {
        .source = "[-_. ]+|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|(?<=[A-Za-z])(?=[^-_. A-Za-z])"
                  "|(?<=[^-_. A-Za-z])(?=[A-Za-z])",
    };
    g_autofree char *spaced = g_regex_replace_literal(pattern_regex(&gaps), text, -1, 0, " ", 0, NULL);

    return g_ascii_strdown(spaced ? spaced : text, -1);
}

enum {
    IS_JUDGED = 1 << 0,
    HAS_SECRET_WORD = 1 << 1,
    HAS_MEASURE_WORD = 1 << 2,
};

/* A folder of definitions repeats the same names thousands of times. */
static unsigned
judge(const char *text)
{
    static GHashTable *judged;

    if (!judged)
        judged = g_hash_table_new(g_str_hash, g_str_equal);

    unsigned flags = GPOINTER_TO_UINT(g_hash_table_lookup(judged, text));
    if (!flags) {
        g_autofree char *words = words_of(text);

        flags = IS_JUDGED;
        if (pattern_matches(&secret_words, words))
            flags |= HAS_SECRET_WORD | (pattern_matches(&measure_words, words) ? HAS_MEASURE_WORD : 0);
        g_hash_table_insert(judged, g_strdup(text), GUINT_TO_POINTER(flags));
    }
    return flags;
}

static bool
tells_of_secret(const char *text, bool is_number)
{
    unsigned flags = text ? judge(text) : 0;

    return flags & HAS_SECRET_WORD && !(is_number && flags & HAS_MEASURE_WORD);
}

bool
names_secret(const dp_def_t *def)
{
    bool is_number = def->kind == DP_KIND_NUMBER;

    if (def->is_secret)
        return true;
    if (def->kind == DP_KIND_BOOL || def->kind == DP_KIND_ENUM || def->kind == DP_KIND_BITMAP)
        return false;
    /* A secret has no unit, and a lock's unlock_password is only the number of a user. */
    if (is_number && (def->unit || (def->name && g_str_has_prefix(def->name, "unlock_"))))
        return false;
    return tells_of_secret(def->name, is_number) || tells_of_secret(def->description, is_number);
}

bool
holds_secret(const dp_def_t *def) // NOLINT(misc-no-recursion): as deep as the JSON was
{
    for (unsigned i = 0; i < def->members.count; i++) {
        if (holds_secret(&def->members.items[i]))
            return true;
    }
    return names_secret(def);
}
