/* Puts a log's stamps on one line of time that crosses midnight and never runs backwards.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/text/stamp.h"

/* Starts as zeros. */
typedef struct {
    stamp_t last_stamp;
    log_time_t last;
    int32_t day;                   /* of the last stamp */
    int64_t shift_ns;              /* added while the log's clock is behind, as after a restart */
    int64_t zone_ns, zone_quarter; /* the local zone's offset, and the quarter of an hour that it is for */
} timeline_t;

/* The moment has no timing if the stamp is none. */
log_time_t timeline_place(timeline_t *timeline, const stamp_t *stamp);
