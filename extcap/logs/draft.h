/* Writes a capture under another name until the import has succeeded, so that a failure destroys nothing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "output.h"

typedef struct draft draft_t;

/* A pipe or a device needs no draft, and is written `direct` in any case. `target` is borrowed. */
draft_t *draft_new(output_t *target, bool direct, GError **error);

/* Removes a draft that was not published. */
void draft_free(draft_t *draft);

output_t *draft_output(const draft_t *draft);

/* Gives the draft its name early where no file has that name, so that a live import can be watched. */
void draft_show(draft_t *draft);

/* Closes the capture and gives it its name. */
bool draft_publish(draft_t *draft, GError **error);

/* Makes an error from the output name the file that the user asked for. */
void draft_rename_in(const draft_t *draft, GError *error);
