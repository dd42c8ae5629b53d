/* Reads a device file of tuya-local, which lists Home Assistant's entities and the datapoints that each one uses.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/readers/formats.h"

#include "schema/layout.h"
#include "schema/readers/tuya_local_entry.h"

enum {
    MAX_MASK_BITS = 53, /* that a double holds */
    MAX_PARTS = 256,
    MAX_PRODUCT_IDS = 256,
    MAX_ENTRIES = 1024, /* each product id gets a copy of them */
};

/* The entries of one datapoint, in the file's order. */
typedef struct {
    const local_entry_t *first, *end;
} uses_t;

typedef struct {
    wmem_array_t *steps, *members;
} parts_t;

static const json_node_t *
mask_of(const local_entry_t *entry)
{
    return json_member(entry->node, "mask");
}

/* An entry with a mask is about a part of the value, and one named "available" about whether there is any. */
static int
rank(const local_entry_t *entry)
{
    if (g_str_equal(entry->name, "available"))
        return 0;
    return (mask_of(entry) ? 1 : 3) + local_entry_has_role(entry);
}

static const local_entry_t *
main_entry(uses_t uses)
{
    const local_entry_t *best = uses.first;

    for (const local_entry_t *entry = uses.first; entry < uses.end; entry++)
        best = rank(entry) > rank(best) ? entry : best;
    return best;
}

/* Hex digits with one run of set bits, which may lie far above bit 63. */
static bool
read_mask(const char *digits, layout_step_t *step)
{
    size_t length = digits ? strlen(digits) : 0;

    for (size_t bit = 0; bit < 4 * length; bit++) {
        int digit = g_ascii_xdigit_value(digits[length - 1 - bit / 4]);

        if (digit < 0)
            return false;
        if (!(digit >> bit % 4 & 1))
            continue;
        if (step->bits == 0)
            step->shift = (uint32_t)bit;
        if (bit != step->shift + step->bits++)
            return false;
    }
    return step->bits > 0;
}

static dp_def_t
new_member(const parts_t *parts)
{
    dp_def_t member = dp_def_blank((uint16_t)(wmem_array_get_count(parts->members) + 1));

    dp_def_set_type(&member, DP_INT);
    member.is_informal = true;
    return member;
}

static bool
has_member(const parts_t *parts, const char *name)
{
    const dp_def_t *members = wmem_array_get_raw(parts->members);

    for (unsigned i = 0; i < wmem_array_get_count(parts->members); i++) {
        if (g_str_equal(members[i].name, name))
            return true;
    }
    return false;
}

static void
add_part(reader_t *reader, parts_t *parts, layout_step_t step, dp_def_t member)
{
    if (!member.name || has_member(parts, member.name))
        member.name = wmem_strdup_printf(reader->pool, "%s_%u", member.name ? member.name : "part", member.id);
    step.member = member.id;
    wmem_array_append_one(parts->steps, step);
    wmem_array_append_one(parts->members, member);
}

static void
add_masked_part(reader_t *reader, parts_t *parts, const local_entry_t *entry)
{
    layout_step_t step = { .kind = STEP_MASK,
                           .is_signed = local_is_true(entry->node, "mask_signed"),
                           .is_little_endian = g_strcmp0(json_member_text(entry->node, "endianness"), "little") == 0 };
    dp_def_t member = new_member(parts);
    uint16_t member_id = member.id;

    if (!read_mask(mask_of(entry)->text, &step)) {
        reader_warn(reader, entry->id, "has a mask that is not one run of bits in hex, so that part is left out");
        return;
    }
    if (step.bits > MAX_MASK_BITS) /* text or a list, which the whole value shows */
        return;
    member.id = entry->id; /* for a warning */
    member.name = local_entry_title(reader, entry, true);
    local_entry_read_number(reader, entry, &member);
    local_entry_read_labels(reader, entry, &member);
    member.id = member_id;
    add_part(reader, parts, step, member);
}

/* Big-endian fields from the start of the value. */
static void
add_format(reader_t *reader, parts_t *parts, const json_node_t *format)
{
    layout_step_t rest = { .kind = STEP_SKIP };
    int64_t bytes;

    for (const json_node_t *field = format->children; field && wmem_array_get_count(parts->members) < MAX_PARTS;
         field = field->next) {
        dp_def_t member = new_member(parts);

        if (!json_integer(json_member(field, "bytes"), 1, 4, &bytes))
            break;
        member.name = reader_text(reader, field, "name");
        add_part(reader, parts, (layout_step_t){ .kind = STEP_NUMBER, .bits = 8 * (uint32_t)bytes }, member);
    }
    wmem_array_append_one(parts->steps, rest);
}

static void
read_layout(reader_t *reader, uses_t uses, dp_def_t *def)
{
    const local_entry_t *first = uses.first;

    while (first < uses.end && !mask_of(first) && !json_member(first->node, "format"))
        first++;
    if (first == uses.end)
        return;

    parts_t parts = { wmem_array_new(reader->pool, sizeof(layout_step_t)), reader_new_defs(reader) };
    layout_step_t form = { .kind = STEP_FORM };
    wmem_array_append_one(parts.steps, form);
    if (!mask_of(first))
        add_format(reader, &parts, json_member(first->node, "format"));
    for (const local_entry_t *entry = first; mask_of(first) && entry < uses.end; entry++) {
        if (mask_of(entry) && wmem_array_get_count(parts.members) < MAX_PARTS)
            add_masked_part(reader, &parts, entry);
    }
    if (wmem_array_get_count(parts.members) == 0)
        return;

    layout_step_t *steps = wmem_array_get_raw(parts.steps);
    dp_layout_t layout = { .steps = steps,
                           .step_count = wmem_array_get_count(parts.steps),
                           .text_is_base64 = g_strcmp0(json_member_text(first->node, "type"), "base64") == 0 };
    steps[0].length = layout.step_count - 1;
    def->layout = wmem_memdup(reader->pool, &layout, sizeof layout);
    def->members = dp_defs_from_array(parts.members);
}

/* The files hardly ever say so, but what only sensors use is read-only. */
static void
read_access(uses_t uses, dp_def_t *def)
{
    bool is_only_sensed = true, is_stated = true;

    for (const local_entry_t *entry = uses.first; entry < uses.end; entry++) {
        const char *kind = json_member_text(entry->entity, "entity");
        bool is_read_only = local_is_true(entry->node, "readonly");

        is_stated &= is_read_only;
        is_only_sensed &= is_read_only || g_str_has_prefix(entry->name, "current_") ||
                          (kind && (g_str_has_suffix(kind, "sensor") || g_str_equal(kind, "event")));
        def->is_secret |= local_is_true(entry->node, "sensitive");
    }
    def->dp_class = is_only_sensed ? DP_CLASS_READ_ONLY : DP_CLASS_WRITABLE;
    def->class_is_assumed = !is_stated;
}

/* An entry that has no unit, scale or range gives way to one that has. */
static void
read_meaning(reader_t *reader, const local_entry_t *entry, dp_def_t *def)
{
    if (mask_of(entry) || g_str_equal(entry->name, "available"))
        return;
    if (def->kind == DP_KIND_NUMBER && !def->unit && def->ratio == 1)
        local_entry_read_number(reader, entry, def);
    local_entry_read_labels(reader, entry, def);
}

static dp_def_t
read_datapoint(reader_t *reader, uses_t uses)
{
    const local_entry_t *chief = main_entry(uses);
    dp_def_t def = dp_def_blank(chief->id);

    def.is_informal = true;
    def.name = local_entry_title(reader, chief, false);
    /* The whole of a packed value is often listed as a string, beside parts that give its true type. */
    for (const local_entry_t *entry = uses.first; entry < uses.end; entry++) {
        if (mask_of(entry))
            local_entry_read_type(entry, &def);
    }
    local_entry_read_type(chief, &def);
    read_meaning(reader, chief, &def);
    for (const local_entry_t *entry = uses.first; entry < uses.end; entry++) {
        if (entry == chief)
            continue;
        local_entry_read_type(entry, &def);
        read_meaning(reader, entry, &def);
    }
    read_layout(reader, uses, &def);
    read_access(uses, &def);
    return def;
}

static void
add_entries(reader_t *reader, const json_node_t *entity, GArray *entries)
{
    for (const json_node_t *node = json_first(json_member(entity, "dps")); node; node = node->next) {
        const char *name = json_member_text(node, "name");
        dp_def_t def;

        if (reader_begin(reader, json_member(node, "id"), &def))
            g_array_append_vals(entries, &(local_entry_t){ def.id, name ? name : "value", node, entity }, 1);
    }
}

static int
compare_entries(const void *a, const void *b)
{
    return ((const local_entry_t *)a)->id - ((const local_entry_t *)b)->id;
}

static dp_defs_t
read_datapoints(reader_t *reader, GArray *entries)
{
    dp_defs_t defs = { .items = wmem_alloc_array(reader->pool, dp_def_t, entries->len) };
    const local_entry_t *end = &g_array_index(entries, local_entry_t, entries->len);

    g_array_sort(entries, compare_entries); /* which is stable */
    for (uses_t uses = { .first = &g_array_index(entries, local_entry_t, 0) }; uses.first < end;
         uses.first = uses.end) {
        for (uses.end = uses.first; uses.end < end && uses.end->id == uses.first->id;)
            uses.end++;
        defs.items[defs.count++] = read_datapoint(reader, uses);
    }
    return defs;
}

static void
add_products(reader_t *reader, const json_node_t *list, dp_defs_t defs)
{
    product_def_t product = { .is_informal = true, .datapoints = defs };
    unsigned count = 0;

    for (const json_node_t *item = json_first(list); item && count < MAX_PRODUCT_IDS; item = item->next) {
        product.id = reader_text(reader, item, "id");
        if (!product.id)
            continue;
        product.is_alias = count++ > 0;
        wmem_array_append_one(reader->products, product);
    }
    if (count == 0)
        wmem_array_append_one(reader->products, product);
}

/* Older files have one primary entity and a list of secondary ones. */
bool
read_tuya_local(reader_t *reader, const json_node_t *root)
{
    static const char *const lists[] = { "entities", "secondary_entities" };
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(local_entry_t));

    add_entries(reader, json_member(root, "primary_entity"), entries);
    for (size_t i = 0; i < array_length(lists); i++) {
        for (const json_node_t *entity = json_first(json_member(root, lists[i])); entity; entity = entity->next)
            add_entries(reader, entity, entries);
    }
    if (entries->len > MAX_ENTRIES)
        reader->error = "its entities use datapoints more than 1,024 times";
    else if (entries->len == 0)
        reader->why_empty = "its entities list no datapoints with ids";
    else
        add_products(reader, json_member(root, "products"), read_datapoints(reader, entries));
    return entries->len > 0;
}
