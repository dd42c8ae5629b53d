/* Registers the mculink.val fields, so that each name is valid, distinct and of one type.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/value_fields.h"

typedef struct {
    hf_register_info info;
    int hf;
} value_field_t;

typedef struct {
    int proto;
    GHashTable *votes;    /* by a datapoint's name, how many products give it each kind; or NULL */
    GHashTable *siblings; /* the names that this product or struct has */
    bool shares_fields;   /* a layout may name one part in several places */
} binder_t;

static const char root_prefix[] = "mculink.val";

static const struct {
    enum ftenum type;
    int display;
} field_types[] = {
    [DP_KIND_BOOL] = { FT_BOOLEAN, BASE_NONE }, [DP_KIND_NUMBER] = { FT_DOUBLE, BASE_NONE },
    [DP_KIND_ENUM] = { FT_STRING, BASE_NONE },  [DP_KIND_BITMAP] = { FT_UINT32, BASE_DEC },
    [DP_KIND_TEXT] = { FT_STRING, BASE_NONE },  [DP_KIND_BYTES] = { FT_BYTES, BASE_NONE | BASE_ALLOW_ZERO },
    [DP_KIND_STRUCT] = { FT_NONE, BASE_NONE },  [DP_KIND_ARRAY] = { FT_NONE, BASE_NONE },
};

static GHashTable *fields; /* of value_field_t, by filter name */

static value_field_t *
register_field(int proto, const char *name, dp_kind_t kind)
{
    value_field_t *field = g_new(value_field_t, 1);

    *field = (value_field_t){ .hf = -1,
                              .info = { &field->hf,
                                        { g_strdup(name + sizeof root_prefix), g_strdup(name), field_types[kind].type,
                                          field_types[kind].display, NULL, 0, NULL, HFILL } } };
    proto_register_field_array(proto, &field->info, 1);
    g_hash_table_insert(fields, (void *)field->info.hfinfo.abbrev, field);
    return field;
}

/* Returns whether the name was to be had. */
static bool
claim(const binder_t *binder, const char *name, dp_def_t *def)
{
    value_field_t *field = g_hash_table_lookup(fields, name);

    if (!binder->shares_fields && g_hash_table_contains(binder->siblings, name))
        return false;
    if (field && field->info.hfinfo.type != field_types[def->kind].type) {
        /* Keep a graph going when its datapoint is given labels. */
        if (def->kind == DP_KIND_ENUM && field->info.hfinfo.type == FT_DOUBLE && def->number_hf == -1)
            def->number_hf = field->hf;
        return false;
    }
    if (!field)
        field = register_field(binder->proto, name, def->kind);
    g_hash_table_add(binder->siblings, (void *)field->info.hfinfo.abbrev);
    def->hf = field->hf;
    return true;
}

/* "Temp. Élevée" gives temp_elevee. A name without Latin letters gives dp and the id. */
static char *
filter_name(const char *prefix, const dp_def_t *def)
{
    g_autofree char *ascii = g_str_to_ascii(def->name ? def->name : "", "C");
    g_autoptr(GString) word = g_string_new("");
    bool has_letter = false, in_gap = false;

    for (const char *c = ascii; *c; c++) {
        bool is_kept = g_ascii_isalnum(*c) || *c == '_';

        if (is_kept && in_gap && word->len > 0)
            g_string_append_c(word, '_');
        if (is_kept)
            g_string_append_c(word, g_ascii_tolower(*c));
        in_gap = !is_kept;
        has_letter |= g_ascii_isalpha(*c);
    }
    return has_letter ? g_strconcat(prefix, ".", word->str, NULL) : g_strdup_printf("%s.dp%u", prefix, def->id);
}

/* An array's name goes to its elements. */
static dp_def_t *
bearer_of(dp_def_t *def)
{
    while (def->kind == DP_KIND_ARRAY && def->members.count > 0)
        def = def->members.items;
    return def;
}

/* Among tuya-local's files, "temperature" is nearly always a number. The rare one that packs it in raw bytes must not
 * take the plain name from all the rest, just because it comes first. */
static bool
is_outvoted(const binder_t *binder, const dp_def_t *def)
{
    const unsigned *counts = binder->votes && def->name ? g_hash_table_lookup(binder->votes, def->name) : NULL;

    for (size_t kind = 0; counts && kind < array_length(field_types); kind++) {
        if (counts[kind] > counts[def->kind] && field_types[kind].type != field_types[def->kind].type)
            return true;
    }
    return false;
}

static void
name_datapoint(const binder_t *binder, const char *prefix, dp_def_t *def, bool with_id)
{
    dp_def_t *bearer = bearer_of(def);

    if (bearer->hf != -1 || bearer->kind == DP_KIND_UNKNOWN)
        return;

    g_autofree char *plain = filter_name(prefix, def);
    g_autoptr(GString) name = g_string_new(plain);
    if (is_outvoted(binder, def) && !g_hash_table_contains(fields, plain)) {
        if (!with_id)
            return;
        g_string_append_printf(name, "_%u", def->id);
    }
    while (!claim(binder, name->str, bearer) && with_id)
        g_string_append_printf(name, "_%u", def->id);
}

/* Plain names go first, so that a real switch_2 is not taken by the second "switch". */
static void
bind_siblings(binder_t binder, const char *prefix, dp_defs_t defs) // NOLINT(misc-no-recursion): as deep as the JSON was
{
    if (defs.count == 0)
        return;

    binder.siblings = g_hash_table_new(g_str_hash, g_str_equal);
    for (unsigned i = 0; i < 2 * defs.count; i++)
        name_datapoint(&binder, prefix, &defs.items[i % defs.count], i >= defs.count);
    g_hash_table_unref(binder.siblings);
    binder.votes = NULL;

    for (unsigned i = 0; i < defs.count; i++) {
        const dp_def_t *bearer = bearer_of(&defs.items[i]);

        binder.shares_fields = bearer->layout != NULL;
        if (bearer->hf != -1)
            bind_siblings(binder, proto_registrar_get_abbrev(bearer->hf), bearer->members);
    }
}

static void
count_votes(GHashTable *votes, dp_defs_t defs)
{
    for (unsigned i = 0; i < defs.count; i++) {
        const dp_def_t *def = &defs.items[i];

        if (!def->name || def->kind == DP_KIND_UNKNOWN)
            continue;

        unsigned *counts = g_hash_table_lookup(votes, def->name);
        if (!counts) {
            counts = g_new0(unsigned, array_length(field_types));
            g_hash_table_insert(votes, (void *)def->name, counts);
        }
        counts[def->kind]++;
    }
}

/* The table alone takes a row without a type for a number, so it waits for the files that may know better. */
static bool
picks_late(const product_def_t *product)
{
    return product->is_informal || !product->file;
}

void
value_fields_bind(int proto, const GPtrArray *products, unsigned preferred_count)
{
    g_autoptr(GHashTable) votes = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);

    if (!fields)
        fields = g_hash_table_new(g_str_hash, g_str_equal);
    for (unsigned i = 0; i < products->len; i++) {
        const product_def_t *product = products->pdata[i];

        if (i < preferred_count || !picks_late(product))
            bind_siblings((binder_t){ .proto = proto }, root_prefix, product->datapoints);
        else
            count_votes(votes, product->datapoints);
    }
    for (unsigned i = preferred_count; i < products->len; i++) {
        const product_def_t *product = products->pdata[i];

        if (picks_late(product))
            bind_siblings((binder_t){ .proto = proto, .votes = votes }, root_prefix, product->datapoints);
    }
}
