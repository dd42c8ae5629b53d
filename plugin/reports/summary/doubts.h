/* What keeps a link from passing, though it proves no fault.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/remarks.h"

/* Ends with a row that has no name. */
extern const remark_kind_t doubt_kinds[];
