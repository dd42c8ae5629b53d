/* What a report mentions besides faults: facts that help, and doubts that keep a link from passing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/link_summary.h"

/* Of remark_t, for a summary that is complete but for its verdict. */
wmem_list_t *remarks_summarise(const link_summary_t *summary);
