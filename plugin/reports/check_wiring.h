/* The part of the check report that tells what was heard, and diagnoses the wiring.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/report.h"

void check_wiring(report_t *report);
