/* Registers the reports, which read frame records from the tap.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/tap.h"

/* `count_records` tells how many records the file has so far, so that a report knows if it saw them all. */
void reports_register(int proto, size_t (*count_records)(void));
