/* The user's preferences.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "preferences.h"

#include "analysis/options.h"
#include "dialects/dialects.h"
#include "reports/summary/waivers.h"
#include "schema/schema.h"

#include <epan/prefs.h>

enum {
    AUTO = -1
};

static int dialect_choice = AUTO;
static const char *ignored_rules = "";

static void
apply(void)
{
    analysis_options.dialect = dialect_choice == AUTO ? NULL : dialects[dialect_choice];
    waivers_set(ignored_rules);
    schema_apply();
}

/* A choice is stored by its description in some versions, so that is the dialect's name too. */
static const enum_val_t *
dialect_choices(void)
{
    enum_val_t *choices = wmem_alloc0_array(wmem_epan_scope(), enum_val_t, DIALECT_COUNT + 2);

    choices[0] = (enum_val_t){ "auto", "auto", AUTO };
    for (unsigned i = 0; i < DIALECT_COUNT; i++)
        choices[i + 1] = (enum_val_t){ dialects[i]->name, dialects[i]->name, (int)i };
    return choices;
}

void
preferences_register(int proto)
{
    module_t *module = prefs_register_protocol(proto, apply);

    prefs_register_enum_preference(module, "dialect", "Dialect", "Overrides both the capture's own hint and detection.",
                                   &dialect_choice, dialect_choices(), false);
    schema_register(proto, module);
    prefs_register_uint_preference(module, "reply_timeout", "Reply timeout (ms)",
                                   "When a reply is due, where the dialect's specification gives no figure.", 10,
                                   &analysis_options.reply_ms);
    prefs_register_uint_preference(module, "report_timeout", "Report result timeout (ms)",
                                   "The same for a report that waits for the cloud, such as command 0x22.", 10,
                                   &analysis_options.cloud_reply_ms);
    prefs_register_string_preference(
        module, "ignore", "Rules to ignore",
        "Names of expert items, with commas, that do not count against the verdict, such as mcu_restart.",
        &ignored_rules);
}
