/* Tells from its names whether a datapoint holds a secret, since no format marks them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "schema/definition.h"

bool names_secret(const dp_def_t *def);
