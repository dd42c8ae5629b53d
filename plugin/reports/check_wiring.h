/* The part of the check report that tells what was heard, and diagnoses the wiring.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/report.h"

/* `state` is NULL without a valid frame. Returns whether the same wire is on both ports. */
bool check_wiring(report_t *report, const link_state_t *state);
