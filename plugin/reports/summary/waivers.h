/* The rules that the preference mculink.ignore keeps out of the verdict.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/fault.h"

/* Takes names with commas, as in "mcu_restart,mculink.expert.late_response". It complains of one that is no rule. */
void waivers_set(const char *names);

bool fault_is_waived(fault_t fault);
