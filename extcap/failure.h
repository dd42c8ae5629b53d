/* The errors that end the program, each as one line that names the cause and, where there is one, the fix.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <glib.h>
#include <stdbool.h>

#define FAILURE (g_quark_from_static_string("mculink"))

/* The values are the program's exit statuses. */
typedef enum {
    FAILURE_READER_GONE = 0, /* the output pipe was closed, which is an ordinary end */
    FAILURE_RUN = 1,
    FAILURE_USAGE = 2,
    FAILURE_INCONCLUSIVE = 3,
} failure_t;

/* Sets `error` and returns false. */
bool fail(GError **error, failure_t failure, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* For an exit status that needs no message, as after a report that says FAIL. */
bool fail_silently(GError **error, failure_t failure);

/* Prints an error of any domain on standard error, and returns the exit status. */
int failure_report(const GError *error);
