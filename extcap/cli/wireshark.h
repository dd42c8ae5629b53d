/* Runs tshark or Wireshark on a command's operands: a capture, or one or two files that are imported first.
 * All analysis is the plugin's, so that none is written twice.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "cli/job.h"

/* For a command's list of options, beside dialect_option. */
extern const option_t schema_option;

/* Reads the input in two passes, and returns what tshark prints, to be freed with g_free().
 * `arguments` ends with NULL, and names at least one of the plugin's -z reports. */
char *wireshark_report(const job_t *job, const char *const *arguments, GError **error);

/* Returns when the user closes the window. */
bool wireshark_open(const job_t *job, GError **error);
