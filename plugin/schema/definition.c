/* The one model of a product and its datapoints, whichever file or table they come from.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/definition.h"

#include <math.h>

#include "support/text.h"

enum {
    TEXT_BYTES = 64
};

dp_def_t
dp_def_blank(uint16_t id)
{
    return (dp_def_t){
        .id = id, .other_types = UINT32_MAX, .ratio = 1, .min = -INFINITY, .max = INFINITY, .hf = -1, .number_hf = -1
    };
}

void
dp_def_set_type(dp_def_t *def, dp_type_t type)
{
    static const dp_kind_t kinds[] = {
        [DP_RAW] = DP_KIND_BYTES,     [DP_BOOL] = DP_KIND_BOOL,     [DP_INT] = DP_KIND_NUMBER,
        [DP_STRING] = DP_KIND_TEXT,   [DP_ENUM] = DP_KIND_ENUM,     [DP_BITMAP] = DP_KIND_BITMAP,
        [DP_DOUBLE] = DP_KIND_NUMBER, [DP_STRUCT] = DP_KIND_STRUCT,
    };

    def->type = (uint8_t)type;
    def->other_types = 0;
    def->kind = kinds[type];
}

/* Nearly all text is, and a folder can hold a hundred thousand pieces of it. */
static bool
is_plain_label(const char *text)
{
    size_t length = 0;

    while (g_ascii_isprint(text[length]))
        length++;
    return length > 0 && length <= TEXT_BYTES && !text[length] && text[0] != ' ' && text[length - 1] != ' ';
}

const char *
dp_def_text(wmem_allocator_t *pool, const char *text)
{
    if (!text)
        return NULL;
    if (is_plain_label(text))
        return wmem_strdup(pool, text);

    g_autofree char *start = g_strndup(text, (size_t)4 * TEXT_BYTES);
    g_autofree char *valid = g_utf8_make_valid(start, -1);
    wmem_strbuf_t *clean = wmem_strbuf_new(pool, "");

    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);

        wmem_strbuf_append_unichar(clean, g_unichar_isgraph(c) && !g_unichar_isspace(c) ? c : ' ');
    }

    const char *stripped = g_strstrip(wmem_strbuf_finalize(clean));
    return *stripped ? text_clipped(pool, stripped, TEXT_BYTES) : NULL;
}

/* The first keeps what it says, gains what it lacks, and allows whatever either expressly allows. */
static void
merge(dp_def_t *def, const dp_def_t *other)
{
    def->name = def->name ? def->name : other->name;
    def->description = def->description ? def->description : other->description;
    if (!other->class_is_assumed) {
        def->dp_class = def->class_is_assumed ? other->dp_class : MIN(def->dp_class, other->dp_class);
        def->class_is_assumed = false;
    }
    if (def->ratio == other->ratio) {
        def->unit = def->unit ? def->unit : other->unit;
        def->min = MIN(def->min, other->min);
        def->max = MAX(def->max, other->max);
    }
    if (other->label_count > def->label_count) {
        def->labels = other->labels;
        def->label_count = other->label_count;
    }
    def->label_coverage = MAX(def->label_coverage, other->label_coverage);
    def->step = def->step > 0 ? def->step : other->step;
    def->is_secret |= other->is_secret;
}

/* The vendor's definition has the type, the bounds and the order of an enum. Users' has names, layouts, and the scale
 * that they saw on the device, which a firmware schema often leaves at 0. */
static dp_def_t
joined(dp_def_t formal, const dp_def_t *informal)
{
    bool states_scale = informal->unit || informal->ratio != 1;

    if (states_scale && !(formal.unit && formal.ratio != 1)) {
        formal.ratio = informal->ratio;
        formal.unit = informal->unit;
    }
    if (informal->layout && !formal.layout) {
        formal.layout = informal->layout;
        formal.members = informal->members;
    }
    if (formal.label_count == 0 && (formal.kind == DP_KIND_BITMAP) == (informal->kind == DP_KIND_BITMAP)) {
        formal.labels = informal->labels;
        formal.label_count = informal->label_count;
        formal.choices = informal->choices;
    }
    formal.name = formal.name ? formal.name : informal->name;
    formal.is_secret |= informal->is_secret;
    return formal;
}

/* Returns whether the two are of one datapoint, which `def` then describes. */
static bool
absorb(dp_def_t *def, const dp_def_t *other)
{
    if (def->is_informal != other->is_informal) {
        const dp_def_t *informal = def->is_informal ? def : other, *formal = def->is_informal ? other : def;

        if (formal->kind == DP_KIND_UNKNOWN || !dp_def_accepts(informal, formal->type))
            return false;
        *def = joined(*formal, informal);
        return true;
    }
    if (def->type != other->type || def->kind != other->kind)
        return false;
    merge(def, other);
    return true;
}

static int
compare_ids(const void *a, const void *b, void *data _U_)
{
    return ((const dp_def_t *)a)->id - ((const dp_def_t *)b)->id;
}

static void
add_or_merge(dp_defs_t *defs, const dp_def_t *def)
{
    for (unsigned i = defs->count; i > 0 && defs->items[i - 1].id == def->id; i--) {
        if (absorb(&defs->items[i - 1], def))
            return;
    }
    defs->items[defs->count++] = *def;
}

dp_defs_t
dp_defs_from_array(wmem_array_t *array)
{
    dp_defs_t defs = { .items = wmem_array_get_raw(array) };
    unsigned count = wmem_array_get_count(array);
    /* Of GLib's sorts, this one is stable and is in all its versions. */
    GArray *sorted = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(dp_def_t)), defs.items, count);

    g_array_sort_with_data(sorted, compare_ids, NULL);
    for (unsigned i = 0; i < count; i++)
        add_or_merge(&defs, &g_array_index(sorted, dp_def_t, i));
    g_array_unref(sorted);
    return defs;
}

const dp_def_t *
dp_defs_find(dp_defs_t defs, uint16_t id, uint8_t type)
{
    unsigned first = 0;

    for (unsigned end = defs.count; first < end;) {
        unsigned middle = (first + end) / 2;

        if (defs.items[middle].id < id)
            first = middle + 1;
        else
            end = middle;
    }
    for (unsigned i = first; i < defs.count && defs.items[i].id == id; i++) {
        if (dp_def_accepts(&defs.items[i], type))
            return &defs.items[i];
    }
    return first < defs.count && defs.items[first].id == id ? &defs.items[first] : NULL;
}

const char *
dp_def_label(const dp_def_t *def, int64_t number)
{
    for (unsigned i = 0; i < def->label_count; i++) {
        if (def->labels[i].number == number)
            return def->labels[i].text;
    }
    return NULL;
}
