/* Tells from its names whether a datapoint holds a secret, since only tuya-local's files mark them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "schema/definition.h"

bool names_secret(const dp_def_t *def);

/* The same, or one of its members does: a struct's bytes give its members away. */
bool holds_secret(const dp_def_t *def);
