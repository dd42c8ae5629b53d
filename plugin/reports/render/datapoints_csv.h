/* -z mculink,datapoints_csv: the datapoint table for a spreadsheet.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/render/page.h"
#include "reports/summary/summary.h"

/* `links` is a list of link_summary_t. */
void datapoints_csv_write(page_t *page, wmem_list_t *links);
