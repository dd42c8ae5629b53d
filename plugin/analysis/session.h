/* A session follows a link's frames of one framing: it settles their dialect, and gives them to the rules.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/context.h"

/* Completes a record. One without a header goes to every session of the link, as it shows that time has passed. */
void sessions_add_record(frame_context_t *context);
