/* -z mculink,expect,FILTER: a filter that some frame must match for the check to pass.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/expectations.h"

#include "support/report_option.h"

#include <epan/stat_tap_ui.h>
#include <epan/tap.h>

static const char option_name[] = "mculink,expect";
static GSList *expectations;

static void
reset(void *data)
{
    ((expectation_t *)data)->matches = 0;
}

static tap_packet_status
count_match(void *data, packet_info *pinfo _U_, epan_dissect_t *edt _U_, const void *tapped _U_, tap_flags_t flags _U_)
{
    ((expectation_t *)data)->matches++;
    return TAP_PACKET_DONT_REDRAW;
}

static void
finish(void *data)
{
    expectation_t *expectation = data;

    expectations = g_slist_remove(expectations, expectation);
    g_free(expectation->filter);
    g_free(expectation);
}

static compat_tap_init_t
start_option(const char *argument, void *data _U_)
{
    expectation_t *expectation = g_new0(expectation_t, 1);

    expectation->filter = g_strstrip(g_strdup(report_option_rest(argument, option_name)));
    expectations = g_slist_append(expectations, expectation);

    /* Wireshark takes an empty filter to match everything, and a rig's empty variable must not pass. */
    g_autoptr(GString) error = *expectation->filter
                                   ? register_tap_listener("frame", expectation, expectation->filter,
                                                           TL_REQUIRES_NOTHING, reset, count_match, NULL, finish)
                                   : g_string_new("the filter is empty");
    if (error) {
        report_failure("-z %s: %s", option_name, error->str);
        exit(EXIT_FAILURE);
    }
    return COMPAT_TAP_STARTED;
}

void
expectations_register(void)
{
    register_stat_tap_ui(&(stat_tap_ui){ .cli_string = option_name, .tap_init_cb = start_option }, NULL);
}

const GSList *
expectations_get(void)
{
    return expectations;
}
