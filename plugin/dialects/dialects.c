/* The list of dialects.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/dialects.h"

#define LIST_DIALECT(name) &dialect_##name,
dialect_t *const dialects[] = { FOR_EACH_DIALECT(LIST_DIALECT) };

const dialect_t *
dialect_default(framing_id_t framing)
{
    unsigned i = 0;

    while (dialects[i]->framing != framing)
        i++;
    return dialects[i];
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

void
dialects_register(void)
{
    GHashTable *claimed = g_hash_table_new(NULL, NULL);

    for (unsigned i = 0; i < DIALECT_COUNT; i++) {
        dialect_t *dialect = dialects[i];
        const char *filter = wmem_strconcat(wmem_epan_scope(), "mculink.", dialect->name, NULL);
        const char *name = wmem_strconcat(wmem_epan_scope(), dialect->title, " serial protocol", NULL);

        dialect->proto = proto_register_protocol(name, filter, filter);
        dialect_index(dialect, claimed);
        if (dialect->network_states)
            register_network_state(dialect, filter);
        if (dialect->register_fields)
            dialect->register_fields(dialect->proto);
    }
    g_hash_table_unref(claimed);
}
