/* -z mculink,datapoints: what each datapoint did.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/render/page.h"
#include "reports/summary/summary.h"

void datapoints_text_write_link(page_t *page, const link_summary_t *summary);
