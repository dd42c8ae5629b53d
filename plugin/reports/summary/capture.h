/* All that is known of a capture: its links, what the user expects of it, and one verdict.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/summary.h"

/* A display filter that some frame must match. */
typedef struct {
    char *filter;
    unsigned matches;
} expectation_t;

/* How much of the capture the report has seen. */
typedef enum {
    COVERAGE_WHOLE,
    COVERAGE_PART,    /* tshark dropped some of it */
    COVERAGE_NO_LINK, /* it has packets, and none is mculink's */
} coverage_t;

typedef struct {
    wmem_list_t *links;         /* of link_summary_t */
    const GSList *expectations; /* of expectation_t */
    coverage_t coverage;

    /* Set by capture_judge() */
    verdict_t verdict;
    const cause_t *cause; /* NULL unless the verdict is FAIL */
    const char *doubt;    /* why the capture as a whole cannot be judged, or NULL */
} capture_summary_t;

void capture_judge(capture_summary_t *capture, wmem_allocator_t *pool);
