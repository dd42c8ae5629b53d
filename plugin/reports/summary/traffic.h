/* What was heard on a link, and what that says of the wiring.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/link_records.h"

enum {
    TRAFFIC_WIRES = 2 /* that are diagnosed */
};

typedef struct {
    unsigned frames; /* those that a logger cut were whole on the wire */
    unsigned damaged;
    uint64_t noise_bytes;
} traffic_count_t;

typedef enum {
    WIRING_NOT_JUDGED, /* a filter hides frames */
    WIRING_DIALECT_DISABLED,
    WIRING_NOTHING_HEARD,
    WIRING_ONLY_NOISE,
    WIRING_ONLY_DAMAGED,
    WIRING_SAME_WIRE_TWICE,
    WIRING_SENDERS_UNKNOWN,
    /* These four are of the side that has no valid frame. */
    WIRING_SIDE_DAMAGED,
    WIRING_SIDE_NOISE,
    WIRING_SIDE_SILENT,
    WIRING_SIDE_NOT_CAPTURED,
    WIRING_BOTH_HEARD,
} wiring_t;

typedef struct {
    unsigned frames[SENDER_COUNT];
    unsigned disabled_frames;
    traffic_count_t all, wires[TRAFFIC_WIRES];
    uint32_t baud; /* the last that the capture states, or 0 */
    bool is_timed;
    int64_t duration_ns;
    wiring_t wiring;
    sender_t unheard; /* the side that has no valid frame, if the other has */
    verdict_t verdict;
} traffic_summary_t;

traffic_summary_t traffic_summarise(const link_records_t *link);
