/* Checks the argument of a -z option, of which Wireshark compares only the start.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "compat.h"

#include <stdlib.h>
#include <wsutil/report_message.h>

/* What follows `name` and a comma. Like tshark's own reports, it ends the program if the argument is wrong. */
static inline const char *
report_option_rest(const char *argument, const char *name)
{
    const char *rest = argument + strlen(name);

    if (*rest && *rest != ',') {
        report_failure("-z %s is no report; did you mean -z %s?", argument, name);
        exit(EXIT_FAILURE);
    }
    return *rest ? rest + 1 : rest;
}
