/* -z mculink,commands: every dialect's command table, as Markdown.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "compat.h"

void catalogue_register(void);
