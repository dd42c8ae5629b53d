/* -z mculink,commands: every dialect's command table, as Markdown.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/catalogue.h"

#include <epan/stat_tap_ui.h>
#include <stdio.h>

#include "dialects/dialects.h"
#include "support/report_option.h"

static void
print_row(wmem_allocator_t *pool, const command_t *row)
{
    const char *reply = row->role == ROLE_QUERY ? "a report" : "none";

    if (row->reply.exists)
        reply = message_code_text(pool, row->reply_code ? row->reply_code : row->code,
                                  row->reply_sub.given ? row->reply_sub : row->sub);
    printf("| %s | %s | %s | %s |\n", message_code_text(pool, row->code, row->sub), row->name,
           row->initiator ? sender_noun(row->initiator) : "either", reply);
}

static void
print_catalogue(void)
{
    wmem_allocator_t *pool = wmem_allocator_new(WMEM_ALLOCATOR_SIMPLE);

    for (unsigned i = 0; i < DIALECT_COUNT; i++) {
        if (!dialects[i]->rows)
            continue;
        printf("\n## %s\n\n| Code | Command | From | Reply |\n|---|---|---|---|\n", dialects[i]->name);
        for (unsigned row = 0; row < dialects[i]->rows->len; row++)
            print_row(pool, dialects[i]->rows->pdata[row]);
    }
    wmem_destroy_allocator(pool);
}

static compat_tap_init_t
start(const char *argument, void *data _U_)
{
    report_option_rest(argument, "mculink,commands");
    print_catalogue();
    return COMPAT_TAP_STARTED;
}

void
catalogue_register(void)
{
    static stat_tap_ui ui = { .cli_string = "mculink,commands", .tap_init_cb = start };

    register_stat_tap_ui(&ui, NULL);
}
