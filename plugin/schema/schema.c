/* The definitions in force, and the choice of one for a link.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/schema.h"

#include <epan/prefs-int.h>
#include <wsutil/report_message.h>

#include "schema/describe.h"
#include "schema/files.h"
#include "schema/join.h"
#include "schema/secrets.h"
#include "schema/table.h"
#include "schema/value_fields.h"
#include "support/pattern.h"
#include "support/text.h"

/* A product as a link sees it: a file's, or none, under the table. */
typedef struct {
    const product_def_t *base;
    const char *table_id; /* the product id whose rows it has, or NULL */
    product_def_t *product;
    bool is_prepared; /* only once it is chosen, as a folder may hold thousands */
} variant_t;

static int proto_mculink = -1;
static const char *preferred_path = "";
static bool table_has_changed;
static bool awaits_unknown_field;

static struct {
    wmem_allocator_t *pool;
    const char *path;
    uint64_t stamp;
    const product_def_t *products;
    unsigned count;
} files = { .path = "" };

static struct {
    wmem_allocator_t *pool;
    variant_t *variants; /* first one for each of the files' products, in order */
    unsigned count;
} in_force;

/* The last choice for each kind of link, since every datapoint asks. */
typedef struct {
    bool is_made;
    char *product_id, *problem;
    const product_def_t *product;
    GHashTable *unchosen; /* of dp_def_t by id and type, while no file's product is chosen; see find_unchosen() */
} made_choice_t;

static made_choice_t last_choices[2];

static bool
suits(const product_def_t *product, bool packed)
{
    return (product->packing != PACKING_NONE) == packed;
}

/* A link's id ends before any underscore, in case a secret follows. */
static bool
has_id(const product_def_t *product, const char *id)
{
    size_t length = strlen(id);

    if ((!product->id || product->is_informal) && join_file_names_id(product, id))
        return true;
    return product->id && g_ascii_strncasecmp(product->id, id, length) == 0 &&
           (!product->id[length] || product->id[length] == '_');
}

/* In its contents, or as a word of its file's name: Tuya's 16 letters and digits, Gizwits' 32, or Quectel's 6. */
static bool
states_id(const product_def_t *product)
{
    static pattern_t id_in_name = {
        .source = "(?<![a-z0-9])(?=[a-z]*[0-9])(?=[0-9]*[a-z])([a-z0-9]{16}|[0-9a-f]{32}|p1[a-z0-9]{4})(?![a-z0-9])",
        .flags = G_REGEX_RAW | G_REGEX_CASELESS,
    };

    return product->id || pattern_matches(&id_in_name, product->file);
}

/* The product of this id, else the only one unless it is known to be another.
 * `candidates` gets how many there are. */
static const product_def_t *
choose_base(const char *id, bool packed, unsigned *candidates)
{
    const product_def_t *match = NULL, *only = NULL;

    *candidates = 0;
    for (unsigned i = 0; i < files.count; i++) {
        const product_def_t *product = &files.products[i];

        if (!suits(product, packed))
            continue;
        *candidates += !product->is_alias;
        /* Of one file's several ids, the one that another file adds to. */
        if (!only || product->is_joined)
            only = product;
        if (!match && id && has_id(product, id))
            match = product;
    }
    if (match || *candidates != 1)
        return match;
    return id && *id && states_id(only) ? NULL : only;
}

static char *
problem_with(const product_def_t *base, const char *id, unsigned candidates)
{
    if (base && base->rival_file)
        return g_strdup_printf("Unrelated products share this product id, as in %s and %s: load the right file alone",
                               base->file, base->rival_file);
    if (files.count == 0 || base)
        return NULL;

    wmem_allocator_t *pool = in_force.pool;
    const char *product = id ? wmem_strconcat(pool, "product ", text_quoted(pool, id), NULL) : "this link";
    if (candidates == 1)
        return g_strdup_printf("No definition matches %s: the one loaded is for another product", product);
    if (candidates == 0)
        return g_strdup_printf("No definition matches %s: those loaded are for other dialects", product);
    if (!id)
        return g_strdup_printf("No product id has been seen, so none of the %u definitions is chosen", candidates);
    return g_strdup_printf("No definition matches %s among the %u loaded", product, candidates);
}

static variant_t *
find_variant(const product_def_t *base, const char *table_id)
{
    for (unsigned i = 0; i < in_force.count; i++) {
        variant_t *variant = &in_force.variants[i];

        if (variant->base == base && g_strcmp0(variant->table_id, table_id) == 0)
            return variant;
    }
    return NULL;
}

static const product_def_t *
product_for(const product_def_t *base, const char *id, bool packed)
{
    variant_t *variant = find_variant(base, id);

    if (!variant)
        variant = base ? &in_force.variants[base - files.products] : find_variant(NULL, NULL);
    if (!variant || (packed && !base))
        return NULL;
    if (!variant->is_prepared)
        describe_prepare(variant->product->datapoints);
    variant->is_prepared = true;
    return variant->product;
}

static void
unknown_field_named(const char *name _U_)
{
    awaits_unknown_field = false;
    schema_apply();
}

/* A filter is compiled before any packet is dissected, so look for a change as well when it names a field that is
 * not there. Wireshark calls a prefix's function only once. */
static void
await_unknown_field(void)
{
    if (!awaits_unknown_field)
        proto_register_prefix("mculink", unknown_field_named);
    awaits_unknown_field = true;
}

void
schema_keep_up(void)
{
    schema_apply();
    await_unknown_field();
}

static void
choose(made_choice_t *choice, const char *id, bool packed)
{
    unsigned candidates;
    const product_def_t *base = choose_base(id, packed, &candidates);

    g_free(choice->product_id);
    g_free(choice->problem);
    g_clear_pointer(&choice->unchosen, g_hash_table_unref);
    choice->is_made = true;
    choice->product_id = g_strdup(id);
    choice->problem = problem_with(base, id, candidates);
    if (base && base->rival_file)
        base = NULL;
    choice->product = product_for(base, id, packed);
    if (!base)
        choice->unchosen = g_hash_table_new(g_direct_hash, g_direct_equal);
}

static const made_choice_t *
choice_for(const link_state_t *state)
{
    bool packed = state->dialect->syntax->packs_datapoints;
    made_choice_t *choice = &last_choices[packed];

    if (!choice->is_made || g_strcmp0(state->product_id, choice->product_id) != 0)
        choose(choice, state->product_id, packed);
    return choice;
}

schema_choice_t
schema_choose(const link_state_t *state)
{
    if (in_force.count == 0)
        return (schema_choice_t){ 0 };

    const made_choice_t *choice = choice_for(state);
    return (schema_choice_t){ choice->product, choice->problem };
}

/* Any could while the link has given no product id. After that, those that are not known to be another product. */
static bool
could_apply(const variant_t *variant, const char *id)
{
    if (!id || !*id)
        return true;
    if (variant->base && has_id(variant->base, id))
        return true;
    return !variant->table_id && !(variant->base && states_id(variant->base));
}

static bool
calls_secret(const product_def_t *product, const dp_value_t *value)
{
    const dp_def_t *def = product ? dp_defs_find(product->datapoints, value->id, value->type) : NULL;

    return def && suits(product, false) && dp_def_accepts(def, value->type) && holds_secret(def);
}

static bool
could_be_secret(const char *product_id, const dp_value_t *value)
{
    for (unsigned i = 0; i < in_force.count; i++) {
        const variant_t *variant = &in_force.variants[i];
        bool is_called_one = calls_secret(variant->base, value) || calls_secret(variant->product, value);

        if (is_called_one && could_apply(variant, product_id))
            return true;
    }
    return false;
}

/* With no file's product chosen, a datapoint is still hidden if any that could apply calls it a secret.
 * `def` is the table's own, or NULL. */
static const dp_def_t *
find_unchosen(const made_choice_t *choice, const dp_def_t *def, const dp_value_t *value)
{
    void *key = GUINT_TO_POINTER((unsigned)value->id << 8 | value->type), *found;

    if (g_hash_table_lookup_extended(choice->unchosen, key, NULL, &found))
        return found;
    if (could_be_secret(choice->product_id, value)) {
        dp_def_t hidden = def ? *def : dp_def_blank(value->id);

        hidden.is_secret = true;
        def = wmem_memdup(in_force.pool, &hidden, sizeof hidden);
    }
    g_hash_table_insert(choice->unchosen, key, (void *)def);
    return def;
}

const dp_def_t *
schema_find(const link_state_t *state, const dp_value_t *value)
{
    if (in_force.count == 0)
        return NULL;

    const made_choice_t *choice = choice_for(state);
    const dp_def_t *def = choice->product ? dp_defs_find(choice->product->datapoints, value->id, value->type) : NULL;
    return choice->unchosen ? find_unchosen(choice, def, value) : def;
}

static void
add_variant(const product_def_t *base, const char *table_id)
{
    in_force.variants[in_force.count++] =
        (variant_t){ base, table_id, .product = table_overlay(in_force.pool, base, table_id) };
}

/* Every product that schema_choose() could come to, since a field must exist before a filter names it. */
static void
make_variants(void)
{
    unsigned rows = table_row_count(), candidates;

    in_force.count = 0;
    in_force.variants = wmem_alloc_array(in_force.pool, variant_t, files.count + 2 * rows + 1);
    for (unsigned i = 0; i < files.count; i++)
        add_variant(&files.products[i], files.products[i].id);
    for (unsigned i = 0; i < 2 * rows; i++) {
        const char *id = table_row_product(in_force.pool, i / 2);
        const product_def_t *base = choose_base(id, i % 2, &candidates);

        if (id && (base || i % 2 == 0) && !find_variant(base, id))
            add_variant(base, id);
    }
    if (rows > 0)
        add_variant(NULL, NULL);
}

static void
renew_pool(wmem_allocator_t **pool)
{
    if (*pool)
        wmem_destroy_allocator(*pool);
    *pool = wmem_allocator_new(WMEM_ALLOCATOR_BLOCK);
}

static void
put_in_force(void)
{
    g_autoptr(GPtrArray) products = g_ptr_array_new();
    unsigned chosen_count = 0;

    table_has_changed = false;
    last_choices[false].is_made = last_choices[true].is_made = false;
    renew_pool(&in_force.pool);
    make_variants();
    /* Rows for a product id outrank the rest, as that is the product that the user is working on. */
    for (unsigned i = 0; i < in_force.count; i++) {
        bool is_chosen = i >= files.count && in_force.variants[i].table_id;

        g_ptr_array_insert(products, is_chosen ? (int)chosen_count++ : -1, in_force.variants[i].product);
    }
    value_fields_bind(proto_mculink, products, chosen_count);
}

static void
load(void)
{
    g_autoptr(GString) complaints = g_string_new("");

    renew_pool(&files.pool);
    files.path = wmem_strdup(files.pool, preferred_path);
    files.stamp = files_stamp(files.path);

    wmem_array_t *products = files_load(files.pool, files.path, complaints);
    files.products = wmem_array_get_raw(products);
    files.count = wmem_array_get_count(products);
    put_in_force();
    /* Last, as the GUI goes on dissecting behind its dialog. */
    if (complaints->len > 0)
        report_failure("%s", complaints->str);
}

void
schema_apply(void)
{
    if (preferred_path && strcmp(preferred_path, files.path) != 0)
        load();
    else if (table_has_changed)
        put_in_force();
}

/* A name keeps its first type, so wait until the fields are needed. Wireshark reads a profile's table before its
 * preferences, and a row without a type would be taken for a number before the files could say otherwise. */
static void
table_changed(void)
{
    table_has_changed = true;
    await_unknown_field();
}

static void
capture_opened(void)
{
    schema_keep_up();
    if (files_stamp(files.path) != files.stamp)
        load();
}

void
schema_register(int proto, module_t *module)
{
    proto_mculink = proto;
    prefs_register_filename_preference(
        module, "schema", "Product definitions (file or folder)",
        "Names and scales datapoints. Takes tuya-local's YAML files, and Tuya's, tinytuya's, "
        "Fairland's, Quectel's and Gizwits' JSON files. For a folder, type or paste its path.",
        &preferred_path, false);
    prefs_set_effect_flags_by_name(module, "schema", PREF_EFFECT_DISSECTION | PREF_EFFECT_FIELDS);
    prefs_register_uat_preference(module, "datapoints", "Datapoint table",
                                  "Your own names, units, scales and labels. They win over the definitions.",
                                  table_register(table_changed));
    register_init_routine(capture_opened);
    await_unknown_field();
}

dp_words_t
schema_describe(wmem_allocator_t *pool, const link_state_t *state, const dp_value_t *value)
{
    const dp_def_t *def = schema_find(state, value);

    return (dp_words_t){ .name = def && dp_def_accepts(def, value->type) ? text_copy(pool, def->name) : NULL,
                         .text = describe_value(pool, def, value) };
}

dp_def_t
schema_agreed(const link_state_t *state, const dp_value_t *value)
{
    const dp_def_t *def = schema_find(state, value);

    return def && dp_def_accepts(def, value->type) ? *def : dp_def_blank(value->id);
}
