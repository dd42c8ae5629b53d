/* Feeds arbitrary bytes to the readers of product definitions, and holds the results to the model's promises.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/document.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void
check_text(const char *text)
{
    g_assert_true(!text || (*text && g_utf8_validate(text, -1, NULL) && !strchr(text, '\n')));
}

static void
check_defs(dp_defs_t defs, packing_t packing) // NOLINT(misc-no-recursion): as deep as the JSON was
{
    for (const dp_def_t *def = defs.items; def && def < defs.items + defs.count; def++) {
        g_assert_true(dp_def_accepts(dp_defs_find(defs, def->id, def->type), def->type));
        g_assert_true((def->place.length > 0) == (packing != PACKING_NONE));
        check_text(def->name);
        check_text(def->description);
        check_text(def->unit);
        for (unsigned i = 0; i < def->label_count; i++)
            check_text(def->labels[i].text);
        check_defs(def->members, packing);
    }
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    wmem_allocator_t *pool = wmem_allocator_new(WMEM_ALLOCATOR_SIMPLE);
    document_t document = document_read(pool, data, size);

    g_assert_true((document.count == 0) == (document.error != NULL));
    for (unsigned i = 0; i < document.count; i++) {
        check_text(document.products[i].id);
        check_defs(document.products[i].datapoints, document.products[i].packing);
    }
    wmem_destroy_allocator(pool);
    return 0;
}
