/* All that is known of a capture: its links, what the user expects of it, and one verdict.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/summary/capture.h"

#include "reports/summary/causes.h"
#include "support/text.h"

static const char *const doubts[] = {
    [COVERAGE_PART] =
        "the report has seen only part of the capture, as under a read filter or -M. Run it on the whole.",
    [COVERAGE_NO_LINK] =
        "no packet of this capture went to mculink. For TCP or UDP, name the port, as in -d tcp.port==4001,mculink.",
};

static const cause_t *
unmet_expectation(const capture_summary_t *capture, wmem_allocator_t *pool)
{
    for (const GSList *entry = capture->expectations; entry; entry = entry->next) {
        const expectation_t *expectation = entry->data;

        if (expectation->matches > 0)
            continue;

        cause_t cause =
            cause_new(pool, "expectation", "Something that was expected did not happen.", 0,
                      wmem_strdup_printf(pool, "No frame matches %s", text_escaped(pool, expectation->filter)),
                      "Check that the test triggered it, and that the capture ran for long enough.");
        return wmem_memdup(pool, &cause, sizeof cause);
    }
    return NULL;
}

void
capture_judge(capture_summary_t *capture, wmem_allocator_t *pool)
{
    capture->doubt = doubts[capture->coverage];
    if (capture->doubt) {
        capture->verdict = VERDICT_INCONCLUSIVE;
        return;
    }
    FOR_EACH_ITEM (const link_summary_t, link, capture->links) {
        capture->verdict = MAX(capture->verdict, link->verdict);
        if (!capture->cause && link->verdict == VERDICT_FAIL)
            capture->cause = &link->cause;
    }
    if (!capture->cause)
        capture->cause = unmet_expectation(capture, pool);
    if (capture->cause)
        capture->verdict = VERDICT_FAIL;
}
