/* Export Objects: the images that transfers carried.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

/* Returns the tap that takes the records of transfers. */
int export_register(int proto);
