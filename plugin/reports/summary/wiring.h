/* What the traffic says of the wiring: whether both sides are heard, and as they should be.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/traffic.h"

typedef enum {
    WIRING_NOT_JUDGED, /* a filter hides frames */
    WIRING_DIALECT_DISABLED,
    WIRING_NOTHING_HEARD,
    WIRING_ONLY_NOISE,
    WIRING_ONLY_DAMAGED,
    WIRING_BLENDED,
    WIRING_SAME_WIRE_TWICE,
    WIRING_TWO_ALIKE, /* two modules, or two MCUs */
    WIRING_SENDERS_UNKNOWN,
    /* These are of one side, the `suspect`. */
    WIRING_SIDE_DAMAGED,
    WIRING_SIDE_BROKEN,
    WIRING_SIDE_NOISE,
    WIRING_SIDE_SILENT,
    WIRING_SIDE_NOT_CAPTURED,
    WIRING_SIDE_FOREIGN,
    WIRING_TURNS_TO_NOISE,
    WIRING_MOSTLY_NOISE,

    WIRING_BOTH_HEARD,
    WIRING_COUNT
} wiring_t;

typedef struct {
    const char *name;
    verdict_t verdict;
    const char *sentence; /* see wiring_fill_in() */
} wiring_info_t;

extern const wiring_info_t wiring_infos[WIRING_COUNT];

typedef struct {
    wiring_t kind;
    sender_t suspect;  /* the side that is not heard as it should be */
    uint32_t shown_in; /* the frame that shows it best, or 0 */
} wiring_summary_t;

wiring_summary_t wiring_summarise(const link_records_t *link, const traffic_summary_t *traffic);

/* Puts the suspect side for each SUSPECT in `sentence`, and the other side for each OTHER. */
const char *wiring_fill_in(wmem_allocator_t *pool, const wiring_summary_t *wiring, const char *sentence);
