/* Registers the reports, which read frame records from the tap.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/tap.h"

void reports_register(int proto);
