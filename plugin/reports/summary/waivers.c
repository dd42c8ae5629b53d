/* The rules that the preference mculink.ignore keeps out of the verdict.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/summary/waivers.h"

#include <wsutil/report_message.h>

static bool waived[FAULT_COUNT];
static char *applied;

static void
waive(const char *name)
{
    for (fault_t fault = 0; fault < FAULT_COUNT; fault++) {
        if (g_str_equal(name, fault_name(fault)) || g_str_equal(name, fault_infos[fault].filter)) {
            waived[fault] = true;
            return;
        }
    }
    report_failure(
        "mculink.ignore: \"%s\" is no rule. The report names each after \"mculink.expert.\", as in mcu_restart.", name);
}

void
waivers_set(const char *names)
{
    /* Every change of any preference comes here, and one complaint is enough. */
    if (g_strcmp0(names, applied) == 0)
        return;
    g_free(applied);
    applied = g_strdup(names);
    memset(waived, 0, sizeof waived);

    g_auto(GStrv) words = g_strsplit_set(names, ", \t", -1);
    for (char **word = words; *word; word++) {
        if (**word)
            waive(*word);
    }
}

bool
fault_is_waived(fault_t fault)
{
    return waived[fault];
}
