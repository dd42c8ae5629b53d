/* -z mculink,check: what the link is, how it fared, and what to fix.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/render/page.h"
#include "reports/summary/summary.h"

void check_text_write_link(page_t *page, const link_summary_t *summary);
void check_text_write_verdict(page_t *page, verdict_t verdict);
