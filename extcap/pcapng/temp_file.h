/* Writes a capture under another name until the import has succeeded, so that a failure destroys nothing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "pcapng/output.h"

typedef struct temp_file temp_file_t;

/* A pipe or a device needs no temporary file, and is written `direct` in any case. `target` is borrowed. */
temp_file_t *temp_file_new(output_t *target, bool direct, GError **error);

/* Removes a temporary file that was not published. */
void temp_file_free(temp_file_t *temp_file);

output_t *temp_file_output(const temp_file_t *temp_file);

/* Gives the temporary file its name early where no file has that name, so that a live import can be watched. */
void temp_file_show(temp_file_t *temp_file);

/* Closes the capture and gives it its name. */
bool temp_file_publish(temp_file_t *temp_file, GError **error);

/* Makes an error from the output name the file that the user asked for. */
void temp_file_rename_in(const temp_file_t *temp_file, GError *error);
