/* -z mculink,check: what the link is, how it fared, and what to fix.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/render/page.h"
#include "reports/summary/capture.h"

void check_text_write(page_t *page, const capture_summary_t *capture);
