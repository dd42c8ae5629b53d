/* Describes a list of options to Wireshark, which builds its dialog and its preferences from that.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "cli/options.h"

/* `options` ends with NULL. With `reload`, prints only the choices of the list that has this name. */
void dialog_print(const option_t *const *options, const char *reload);
