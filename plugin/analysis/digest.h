/* Checks a complete image against the digests that were announced for it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/record.h"

/* Sets the transfer's `verified`, `is_suspect` and `sha256`. A wrong digest is a finding in `record`.
 * Data past the announced size leaves an image suspect, unless a digest vouches for it. */
void digest_judge(transfer_t *transfer, const char *const announced[DIGEST_COUNT], bool had_excess,
                  frame_record_t *record);
