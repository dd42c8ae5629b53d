/* The program as Wireshark calls it: the extcap protocol, for any list of interfaces.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "cli/job.h"

bool extcap_is_caller(char **words);

/* `interfaces` ends with NULL. `words` is the command line as g_strdupv() returns it, and is changed. */
bool extcap_run(const interface_t *const *interfaces, char ***words, GError **error);
