/* The part of the check report that tells how far start-up got, and what was due next.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/report.h"

void check_handshake(report_t *report, const link_state_t *state);
