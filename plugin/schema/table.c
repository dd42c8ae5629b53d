/* The user's own table of datapoints.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/table.h"

#include <wsutil/strtoi.h>

#include "schema/table_row.h"

static table_row_t *rows;
static unsigned row_count;

/* These words are stored, as is the order of the columns: add to them, and change none. */
static const value_string type_words[] = {
    { 0, "" },
    { DP_BOOL + 1, "bool" },
    { DP_INT + 1, "value" },
    { DP_ENUM + 1, "enum" },
    { DP_BITMAP + 1, "bitmap" },
    { DP_STRING + 1, "string" },
    { DP_RAW + 1, "raw" },
    { DP_DOUBLE + 1, "double" },
    { 0, NULL },
};

UAT_CSTRING_CB_DEF(row, id, table_row_t)
UAT_CSTRING_CB_DEF(row, name, table_row_t)
UAT_CSTRING_CB_DEF(row, unit, table_row_t)
UAT_CSTRING_CB_DEF(row, scale, table_row_t)
UAT_CSTRING_CB_DEF(row, labels, table_row_t)
UAT_CSTRING_CB_DEF(row, layout, table_row_t)
UAT_VS_DEF(row, type, table_row_t, unsigned, 0, "")
UAT_CSTRING_CB_DEF(row, offset, table_row_t)
UAT_CSTRING_CB_DEF(row, product, table_row_t)

static void *
copy_row(void *to, const void *from, size_t size _U_)
{
    const table_row_t *row = from;

    *(table_row_t *)to = (table_row_t){ .id = g_strdup(row->id),
                                        .name = g_strdup(row->name),
                                        .unit = g_strdup(row->unit),
                                        .scale = g_strdup(row->scale),
                                        .labels = g_strdup(row->labels),
                                        .layout = g_strdup(row->layout),
                                        .type = row->type,
                                        .offset = g_strdup(row->offset),
                                        .product = g_strdup(row->product) };
    return to;
}

static void
free_row(void *record)
{
    table_row_t *row = record;
    char *cells[] = { row->id, row->name, row->unit, row->scale, row->labels, row->layout, row->offset, row->product };

    for (size_t i = 0; i < array_length(cells); i++)
        g_free(cells[i]);
}

/* For g_free(); NULL if the row is sound. */
static char *
fault_of(const table_row_t *row)
{
    dp_def_t def = dp_def_blank(0);

    if (!table_row_id(row, &def.id))
        return g_strdup("The id must be a number from 0 to 65535.");

    wmem_allocator_t *pool = wmem_allocator_new(WMEM_ALLOCATOR_SIMPLE);
    char *fault = g_strdup(table_row_apply(pool, row, &def));
    wmem_destroy_allocator(pool);
    return fault;
}

static compat_uat_result_t
check_row(void *record, char **error)
{
    *error = fault_of(record);
    return !*error;
}

uat_t *
table_register(void (*changed)(void))
{
    static uat_field_t columns[] = {
        UAT_FLD_CSTRING(row, id, "Id", "The datapoint's id"),
        UAT_FLD_CSTRING(row, name, "Name", "Also names the field mculink.val.NAME"),
        UAT_FLD_CSTRING(row, unit, "Unit", "Shown after the value"),
        UAT_FLD_CSTRING(row, scale, "Scale", "A factor: 0.1 makes 215 read 21.5"),
        UAT_FLD_CSTRING(row, labels, "Labels", "For an enum's values or a bitmap's bits: eco, comfort, 5=away"),
        UAT_FLD_CSTRING(row, layout, "Layout", "phase, colour, or parts: count:u8 repeat(hour:u8 temp:u16*0.1[C])"),
        UAT_FLD_VS(row, type, "Type", type_words, "Blank keeps the definition's type, or accepts any"),
        UAT_FLD_CSTRING(row, offset, "Offset", "Added after scaling"),
        UAT_FLD_CSTRING(row, product, "Product id", "Blank applies the row to every product"),
        UAT_END_FIELDS,
    };
    /* A stored row may end early, so a later release can add columns. */
    static const char *defaults[] = { NULL, "", "", "", "", "", "", "", "" };
    uat_t *table = uat_new("mculink datapoints", sizeof(table_row_t), "mculink_datapoints", true, &rows, &row_count,
                           UAT_AFFECTS_DISSECTION | UAT_AFFECTS_FIELDS, NULL, copy_row, check_row, free_row, changed,
                           changed, columns);

    G_STATIC_ASSERT(array_length(defaults) == array_length(columns) - 1);
    uat_set_default_values(table, defaults);
    return table;
}

unsigned
table_row_count(void)
{
    return rows ? row_count : 0;
}

const char *
table_row_product(wmem_allocator_t *pool, unsigned index)
{
    return dp_def_text(pool, rows[index].product);
}

static dp_defs_t
deep_copy(wmem_allocator_t *pool, dp_defs_t defs) // NOLINT(misc-no-recursion): as deep as the JSON was
{
    defs.items = defs.count ? wmem_memdup(pool, defs.items, defs.count * sizeof(dp_def_t)) : NULL;
    for (unsigned i = 0; i < defs.count; i++)
        defs.items[i].members = deep_copy(pool, defs.items[i].members);
    return defs;
}

static void
lay_row(wmem_allocator_t *pool, const table_row_t *row, packing_t packing, wmem_array_t *defs)
{
    dp_def_t *items = wmem_array_get_raw(defs), added = dp_def_blank(0);
    g_autofree char *fault = fault_of(row);
    bool is_known = false;

    added.class_is_assumed = true;
    if (fault || !table_row_id(row, &added.id))
        return;
    for (unsigned i = 0; i < wmem_array_get_count(defs); i++) {
        if (items[i].id == added.id) {
            table_row_apply(pool, row, &items[i]);
            is_known = true;
        }
    }
    if (!is_known && packing == PACKING_NONE && !table_row_apply(pool, row, &added))
        wmem_array_append_one(defs, added);
}

static void
lay_rows(wmem_allocator_t *pool, const char *product_id, packing_t packing, wmem_array_t *defs)
{
    for (unsigned i = 0; i < table_row_count(); i++) {
        if (g_strcmp0(table_row_product(pool, i), product_id) == 0)
            lay_row(pool, &rows[i], packing, defs);
    }
}

product_def_t *
table_overlay(wmem_allocator_t *pool, const product_def_t *base, const char *product_id)
{
    product_def_t product = base ? *base : (product_def_t){ 0 };
    dp_defs_t copy = deep_copy(pool, product.datapoints);

    product.datapoints = copy;
    if (table_row_count() == 0)
        return wmem_memdup(pool, &product, sizeof product);

    wmem_array_t *defs = wmem_array_new(pool, sizeof(dp_def_t));
    if (copy.count > 0)
        wmem_array_append(defs, copy.items, copy.count);
    lay_rows(pool, NULL, product.packing, defs);
    if (product_id)
        lay_rows(pool, product_id, product.packing, defs);
    product.datapoints = dp_defs_from_array(defs);
    return wmem_memdup(pool, &product, sizeof product);
}
