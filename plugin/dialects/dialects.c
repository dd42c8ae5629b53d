/* The list of dialects.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/dialects.h"

#include <wsutil/report_message.h>

#include "payloads/payloads.h"

#define LIST_DIALECT(name) &dialect_##name,
dialect_t *const dialects[] = { FOR_EACH_DIALECT(LIST_DIALECT) };

bool
dialect_is_enabled(const dialect_t *dialect)
{
    return dialect->rows && proto_is_protocol_enabled(find_protocol_by_id(dialect->proto));
}

const dialect_t *
dialect_default(const framing_t *framing)
{
    for (unsigned i = 0; i < DIALECT_COUNT; i++) {
        if (dialects[i]->framing == framing && dialect_is_enabled(dialects[i]))
            return dialects[i];
    }
    return NULL;
}

/* A state means something else in each dialect, so each gets a field of its own. */
static void
register_network_state(dialect_t *dialect, const char *prefix)
{
    hf_register_info *hf = wmem_new(wmem_epan_scope(), hf_register_info);

    dialect->hf_network_state = -1;
    *hf = (hf_register_info){ &dialect->hf_network_state,
                              { "Network state", wmem_strconcat(wmem_epan_scope(), prefix, ".network_state", NULL),
                                FT_UINT8, BASE_DEC, VALS(dialect->network_states), 0, NULL, HFILL } };
    proto_register_field_array(dialect->proto, hf, 1);
}

/* `claimed` holds the rows and tables of earlier dialects, since several may list one table. */
static void
register_dialect(dialect_t *dialect, GHashTable *claimed)
{
    const char *filter = wmem_strconcat(wmem_epan_scope(), "mculink.", dialect->name, NULL);
    const char *name = wmem_strconcat(wmem_epan_scope(), dialect->title, " serial protocol", NULL);

    dialect->proto = proto_register_protocol(name, filter, filter);
    dialect_index(dialect, claimed);
    if (dialect->network_states)
        register_network_state(dialect, filter);
    for (const decoder_table_t *const *table = dialect->tables; table && *table; table++) {
        if (g_hash_table_add(claimed, (void *)*table))
            decoder_table_register(dialect->proto, *table);
    }
}

void
dialects_register(void)
{
    g_autoptr(GHashTable) claimed = g_hash_table_new(NULL, NULL);

    for (unsigned i = 0; i < DIALECT_COUNT; i++) {
        const char *missing = dialect_complete(dialects[i]);

        if (missing)
            report_failure("mculink: dialect %u of the list needs %s, and is left out", i + 1, missing);
        else
            register_dialect(dialects[i], claimed);
    }
}
