/* One log of any form: its bytes go in, and packets come out.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/logic/levels.h"

enum {
    LOG_MAX_FEED = 64 * 1024
};

typedef struct log log_t;

/* `options` is borrowed. */
log_t *log_new(const levels_options_t *options);
void log_free(log_t *log);

/* Makes a new log read a sigrok session, which is an archive and so cannot be fed. Messages are to follow its name. */
bool log_open_session(log_t *log, const char *path, GError **error);

/* Call log_next() until it fails after each of these four. `progress` runs from 0 to 1, and is 1 only at the end. */
bool log_read_session(log_t *log, double *progress, GError **error);
void log_feed(log_t *log, const uint8_t *bytes, size_t length);
void log_end(log_t *log);
/* For live input, about every PACKETIZER_IDLE_MS: lets go of the packets that wait on lines yet to come. */
void log_tick(log_t *log);

/* The next packet, valid until the next call, or NULL. None comes before the first frame is found,
 * unless megabytes of noise do. */
const log_packet_t *log_next(log_t *log);

/* Why the log gives no frame, to follow its name; NULL if it gives some or still may. Free with g_free(). */
char *log_complaint(const log_t *log);
