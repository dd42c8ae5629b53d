/* Reads a sigrok session, the .sr file that PulseView and sigrok-cli save.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/logic/levels.h"

typedef struct sigrok_session sigrok_session_t;

/* Whether a file that starts so is a ZIP archive, as a session is. */
bool sigrok_session_may_start(const uint8_t *bytes, size_t length);

/* What is found goes to `collector`. Every message is to follow the file's name. */
sigrok_session_t *sigrok_session_open(const char *path, collector_t *collector, const levels_options_t *options,
                                      GError **error);
void sigrok_session_close(sigrok_session_t *session);

/* Reads a bounded part of the samples, and says whether that was the last. */
bool sigrok_session_step(sigrok_session_t *session, bool *ended, GError **error);

/* From 0 to 1. */
double sigrok_session_progress(const sigrok_session_t *session);

/* Why no frame was found. Free with g_free(). */
char *sigrok_session_complaint(const sigrok_session_t *session);
