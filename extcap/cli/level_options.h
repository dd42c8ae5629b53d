/* The options for a logic analyser's file, which every command that imports has.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "cli/options.h"
#include "import/logic/levels.h"

extern const option_t channels_option;
extern const option_t channel_baud_option;

/* `levels` is left with zeros for what is to be found. */
bool level_options_read(const options_t *options, levels_options_t *levels, GError **error);
