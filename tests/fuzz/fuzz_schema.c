/* Feeds arbitrary bytes to the readers of product definitions and of layouts, and holds the results to the model's
 * promises.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/describe.h"
#include "schema/document.h"
#include "schema/layout_text.h"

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

/* Cuts the input's own start, as each type of value. */
static void
check_layout(wmem_allocator_t *pool, const dp_def_t *def, const uint8_t *data, size_t size)
{
    const dp_value_t values[] = {
        { .bytes = data, .length = (uint16_t)(size % 130), .type = DP_RAW },
        { .bytes = (const uint8_t *)"0A1b2C3d4E5f6071", .length = size % 17, .type = DP_STRING },
        { .number = -2, .length = 4, .type = DP_INT }
    };

    for (const dp_value_t *value = values; def->layout && value < values + array_length(values); value++) {
        layout_reading_t reading = layout_read(pool, def, value);

        for (unsigned i = 0; i < reading.count; i++)
            g_assert_true(reading.pieces[i].offset + reading.pieces[i].value.length <= value->length);
        check_text(describe_pieces(pool, reading.pieces, NULL, reading.count));
    }
}

static void
check_layout_text(wmem_allocator_t *pool, const uint8_t *data, size_t size)
{
    parsed_layout_t parsed = layout_parse(pool, size ? wmem_strndup(pool, (const char *)data, size) : "");

    check_text(parsed.error);
    check_layout(pool, &(dp_def_t){ .layout = parsed.layout, .members = parsed.members }, data, size);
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
        for (unsigned j = 0; j < document.products[i].datapoints.count; j++)
            check_layout(pool, &document.products[i].datapoints.items[j], data, size);
    }
    check_layout_text(pool, data, size);
    wmem_destroy_allocator(pool);
    return 0;
}
