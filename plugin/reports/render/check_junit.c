/* -z mculink,junit: the check report for a CI server; see docs/rigs.md.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/render/check_junit.h"

#include "reports/render/check_text.h"
#include "support/text.h"

typedef enum {
    OUTCOME_PASSED,
    OUTCOME_FAILURE,
    OUTCOME_ERROR,
    OUTCOME_SKIPPED,
    OUTCOME_COUNT
} outcome_t;

typedef struct {
    GString *cases;
    unsigned counts[OUTCOME_COUNT], total;
} suite_t;

/* XML cannot hold most control characters, nor U+FFFE and U+FFFF, even as references. */
static void
append_text(GString *xml, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autoptr(GString) allowed = g_string_new(NULL);

    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        bool is_allowed = character == '\n' || (character >= ' ' && character != 0xfffe && character != 0xffff);

        g_string_append_unichar(allowed, is_allowed ? character : 0xfffd);
    }

    g_autofree char *escaped = g_markup_escape_text(allowed->str, -1);
    g_string_append(xml, escaped);
}

static void
add_case(suite_t *suite, const char *group, const char *name, outcome_t outcome, const char *message)
{
    static const char *const elements[] = {
        [OUTCOME_FAILURE] = "failure", [OUTCOME_ERROR] = "error", [OUTCOME_SKIPPED] = "skipped"
    };

    suite->counts[outcome]++;
    suite->total++;
    g_string_append_printf(suite->cases, "    <testcase classname=\"%s\" name=\"", group);
    append_text(suite->cases, name);
    if (outcome == OUTCOME_PASSED) {
        g_string_append(suite->cases, "\"/>\n");
        return;
    }
    g_string_append_printf(suite->cases, "\">\n      <%s message=\"", elements[outcome]);
    append_text(suite->cases, message);
    g_string_append(suite->cases, "\"/>\n    </testcase>\n");
}

/* CI servers show a skipped test as green, so INCONCLUSIVE is an error. */
static void
add_verdict(suite_t *suite, const capture_summary_t *capture)
{
    if (capture->verdict == VERDICT_FAIL)
        add_case(suite, "mculink", "verdict", OUTCOME_FAILURE, capture->cause->text);
    else if (capture->verdict == VERDICT_INCONCLUSIVE)
        add_case(suite, "mculink", "verdict", OUTCOME_ERROR,
                 "INCONCLUSIVE: the capture does not show enough; see the output");
    else
        add_case(suite, "mculink", "verdict", OUTCOME_PASSED, NULL);
}

static void
add_faults(suite_t *suite, const page_t *page, const link_summary_t *link)
{
    const char *group = wmem_strdup_printf(page->pool, "mculink.link%u", link->number);

    for (fault_t rule = 0; rule < FAULT_COUNT; rule++) {
        const fault_summary_t *fault = &link->faults[rule];
        const char *text = fault->first_text ? fault->first_text : fault_infos[rule].summary;

        if (fault->fails || (fault->is_waived && fault->count > 0))
            add_case(suite, group, fault_name(rule), fault->fails ? OUTCOME_FAILURE : OUTCOME_SKIPPED,
                     wmem_strdup_printf(page->pool, "%sFrame %u: %s (%u in all)", fault->fails ? "" : "Waived. ",
                                        fault->frames[0], text, fault->count));
    }
}

void
check_junit_write(page_t *page, const capture_summary_t *capture)
{
    g_autoptr(GString) cases = g_string_new(NULL);
    g_autoptr(GString) report = g_string_new(NULL);
    suite_t suite = { .cases = cases };

    add_verdict(&suite, capture);
    FOR_EACH_ITEM (const link_summary_t, link, capture->links)
        add_faults(&suite, page, link);
    for (const GSList *entry = capture->expectations; entry && !capture->doubt; entry = entry->next) {
        const expectation_t *expectation = entry->data;

        add_case(&suite, "mculink.expect", expectation->filter, expectation->matches ? OUTCOME_PASSED : OUTCOME_FAILURE,
                 "No frame matches");
    }
    check_text_write(&(page_t){ report, page->pool, .wraps = true }, capture);

    /* mculink check reads the verdict from the comment. */
    g_string_append_printf(page->text,
                           "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- Verdict: %s -->\n<testsuites>\n"
                           "  <testsuite name=\"mculink\" tests=\"%u\" failures=\"%u\" errors=\"%u\" skipped=\"%u\">\n"
                           "%s    <system-out>",
                           verdict_name(capture->verdict), suite.total, suite.counts[OUTCOME_FAILURE],
                           suite.counts[OUTCOME_ERROR], suite.counts[OUTCOME_SKIPPED], cases->str);
    append_text(page->text, report->str);
    g_string_append(page->text, "</system-out>\n  </testsuite>\n</testsuites>\n");
}
