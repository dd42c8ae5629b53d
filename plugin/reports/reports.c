/* Registers the reports, which read frame records from the tap.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/reports.h"

#include "reports/catalogue.h"

void
reports_register(int proto _U_)
{
    catalogue_register();
}
