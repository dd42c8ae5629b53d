/* Checks a complete image against the digests that were announced for it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/context.h"

/* Sets the transfer's `verified`, `is_suspect` and `sha256`. A wrong digest is a finding, and a right
 * one clears any suspicion. */
void digest_judge(transfer_t *transfer, const char *const announced[DIGEST_COUNT], const frame_context_t *context);

/* For suspicion that arises after the image was complete. Returns whether it cost the image its SHA-256. */
bool digest_withdraw(transfer_t *transfer);
