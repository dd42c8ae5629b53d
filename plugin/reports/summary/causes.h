/* The one thing that most likely made a link fail.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/link_summary.h"

/* For a summary that is complete but for its cause, and whose verdict is FAIL. */
cause_t cause_of(const link_summary_t *summary);

/* Joins the parts, and clips `detail`, which may be NULL, so that the paragraph stays short. */
cause_t cause_new(wmem_allocator_t *pool, const char *name, const char *sentence, uint32_t frame, const char *detail,
                  const char *advice);
