/* The user's preferences.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

void preferences_register(int proto);
