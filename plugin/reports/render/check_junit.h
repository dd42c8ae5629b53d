/* -z mculink,junit: the check report for a CI server; see docs/rigs.md.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/render/page.h"
#include "reports/summary/capture.h"

void check_junit_write(page_t *page, const capture_summary_t *capture);
