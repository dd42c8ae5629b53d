/* -z mculink,datapoints and -z mculink,markers: what each datapoint did, and what changed after each marker.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/render/page.h"
#include "reports/summary/summary.h"

/* The table, and then the markers if there are any. */
void datapoints_text_write_link(page_t *page, const link_summary_t *summary);

void datapoints_text_write_markers(page_t *page, const link_summary_t *summary);
