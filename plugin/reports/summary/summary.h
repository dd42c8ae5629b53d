/* Draws up the summary of a link: its parts first, then the verdict, then the cause.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/link_summary.h"

/* Sets `link->state`. The result belongs to `link->pool`, and points into the records. */
link_summary_t *link_summarise(link_records_t *link);
