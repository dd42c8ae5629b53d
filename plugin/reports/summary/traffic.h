/* Counts what was heard on a link.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/noise.h"

enum {
    TRAFFIC_WIRES = 2 /* that are diagnosed */
};

typedef struct {
    unsigned frames; /* those that a logger cut were whole on the wire */
    unsigned damaged;
    uint64_t noise_bytes;
    unsigned requests[SENDER_COUNT]; /* by the side that the specification lets send them */
} traffic_count_t;

/* Of one side's valid frames. */
typedef struct {
    unsigned frames;
    unsigned cut;     /* of which the log shows only the start */
    unsigned misfits; /* that the link's dialect cannot read */
    const frame_record_t *first_misfit;
    bool has_varied_misfits; /* of more than one command */
    unsigned foreign;        /* that have another dialect's header */
    const frame_record_t *first, *last;
} side_count_t;

typedef struct {
    side_count_t sides[SENDER_COUNT];
    unsigned disabled_frames;
    traffic_count_t all, wires[TRAFFIC_WIRES];
    wire_noise_t noise[TRAFFIC_WIRES];
    bool omits_mcu; /* the log says so */
    uint32_t baud;  /* the last that the capture states, or 0 */
    bool is_timed;
    int64_t duration_ns;
    uint32_t joined_in; /* the first frame in which the time starts again, or 0 */
} traffic_summary_t;

static inline bool
record_is_misfit(const frame_record_t *record)
{
    if (!record_was_whole(record))
        return false;
    return !record->message || record_has_fault(record, FAULT_BAD_LENGTH) || record_has_fault(record, FAULT_BAD_VALUE);
}

traffic_summary_t traffic_summarise(const link_records_t *link);

/* The side whose frames mostly do not fit the link's dialect, or SENDER_UNKNOWN. One command that is always wrong is
 * just a bug in the firmware. */
sender_t traffic_misfit_side(const traffic_summary_t *traffic);
