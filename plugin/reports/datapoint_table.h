/* -z mculink,datapoints: what each datapoint did.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/report.h"

void datapoint_table_write(report_t *report);
