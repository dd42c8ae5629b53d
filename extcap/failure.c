/* The errors that end the program, each as one line that names the cause and, where there is one, the fix.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "failure.h"

#include <stdio.h>

bool
fail(GError **error, failure_t failure, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(FAILURE, (int)failure, format, arguments));
    va_end(arguments);
    return false;
}

bool
fail_silently(GError **error, failure_t failure)
{
    return fail(error, failure, "%s", "");
}

int
failure_report(const GError *error)
{
    g_autofree char *line = g_utf8_make_valid(error->message, -1);

    if (*line && !g_error_matches(error, FAILURE, FAILURE_READER_GONE))
        fprintf(stderr, "mculink: %s\n", g_strdelimit(line, "\r\n\033", ' '));
    if (error->domain == FAILURE)
        return error->code;
    return error->domain == G_OPTION_ERROR ? FAILURE_USAGE : FAILURE_RUN;
}
