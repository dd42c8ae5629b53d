/* Makes one capture of a command's operands, by importing them if they are none.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "cli/job.h"

/* Starts as zeros. */
typedef struct {
    char *capture;
    char *folder; /* for temporary files, or NULL */
} operands_t;

bool operands_to_capture(operands_t *operands, const job_t *job, GError **error);

/* Removes the temporary files. */
void operands_clear(operands_t *operands);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(operands_t, operands_clear)
