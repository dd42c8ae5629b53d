/* Runs an import from its inputs to its capture.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/logic/levels.h"
#include "pcapng/output.h"

typedef struct {
    const char *paths[2]; /* the second may be NULL */
    const char *dialect;  /* NULL for detection */
    levels_options_t levels;
    bool follow, replay;
    bool for_wireshark; /* if so, nothing is printed */
} import_settings_t;

bool import_run(const import_settings_t *settings, output_t *output, GError **error);
