/* What a report mentions without failing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/link_summary.h"

typedef struct {
    const char *name;
    /* Returns the sentence, or NULL if there is nothing to say. The summary lacks only its verdict and its cause. */
    const char *(*write)(const link_summary_t *summary);
    const char *label;
} remark_kind_t;

#define SENTENCE(...) wmem_strdup_printf(summary->link.pool, __VA_ARGS__)

/* Ends with a row that has no name. */
extern const remark_kind_t remark_kinds[];
