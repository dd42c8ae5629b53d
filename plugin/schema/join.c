/* Joins the definitions that several files give of one product.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/join.h"

enum {
    SHORTEST_ID_IN_NAME = 6 /* a shorter one could be there by chance */
};

bool
join_file_names_id(const product_def_t *product, const char *id)
{
    return strlen(id) >= SHORTEST_ID_IN_NAME && strstr(product->file, id);
}

/* A bare firmware schema has no id, and is of use mainly beside the tuya-local file that has the names. */
static void
adopt_ids(GArray *products)
{
    for (unsigned i = 0; i < products->len; i++) {
        product_def_t *formal = &g_array_index(products, product_def_t, i);

        for (unsigned j = 0; !formal->is_informal && j < products->len; j++) {
            product_def_t *informal = &g_array_index(products, product_def_t, j);

            if (!informal->is_informal)
                continue;
            if (!formal->id && informal->id && join_file_names_id(formal, informal->id))
                formal->id = informal->id;
            if (!informal->id && formal->id && join_file_names_id(informal, formal->id))
                informal->id = formal->id;
        }
    }
}

static bool
is_same_product(const product_def_t *a, const product_def_t *b)
{
    return a->id && g_strcmp0(a->id, b->id) == 0 && (a->packing == PACKING_NONE) == (b->packing == PACKING_NONE);
}

static int
compare_products(const void *a, const void *b)
{
    return g_strcmp0(((const product_def_t *)a)->id, ((const product_def_t *)b)->id);
}

/* An id such as keytfesxxsqewnqy names a firmware, which unrelated products share. */
static const char *
find_rival(const product_def_t *group, unsigned count)
{
    if (!g_str_has_prefix(group->id, "key"))
        return NULL;
    for (unsigned i = 0; i < count; i++) {
        if (!group[i].is_informal)
            return NULL;
    }
    return g_str_equal(group->file, group[count - 1].file) ? NULL : group[count - 1].file;
}

/* Ten plugs in a list of devices are one product. Two layouts of a Gizwits status cannot be joined: the first holds. */
static product_def_t
join_group(wmem_allocator_t *pool, const product_def_t *group, unsigned count)
{
    product_def_t product = group[0];
    unsigned informal_count = 0, alias_count = 0;

    if (count == 1 || product.packing != PACKING_NONE)
        return product;

    wmem_array_t *defs = wmem_array_new(pool, sizeof(dp_def_t));
    for (unsigned i = 0; i < count; i++) {
        wmem_array_append(defs, group[i].datapoints.items, group[i].datapoints.count);
        informal_count += group[i].is_informal;
        alias_count += group[i].is_alias;
    }
    product.datapoints = dp_defs_from_array(defs);
    product.is_joined = true;
    product.is_informal = informal_count == count;
    product.is_alias = alias_count > 0 && alias_count == informal_count;
    product.rival_file = find_rival(group, count);
    return product;
}

wmem_array_t *
join_products(wmem_allocator_t *pool, GArray *products)
{
    wmem_array_t *distinct = wmem_array_new(pool, sizeof(product_def_t));

    adopt_ids(products);
    g_array_sort(products, compare_products);
    for (unsigned first = 0, count; first < products->len; first += count) {
        const product_def_t *group = &g_array_index(products, product_def_t, first);

        for (count = 1; first + count < products->len && is_same_product(group, &group[count]);)
            count++;

        product_def_t product = join_group(pool, group, count);
        wmem_array_append_one(distinct, product);
    }
    return distinct;
}
