/* -z mculink,expect,FILTER: a filter that some frame must match for the check to pass.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/capture.h"

void expectations_register(void);

/* Of expectation_t, in the order given. */
const GSList *expectations_get(void);
