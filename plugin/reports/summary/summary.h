/* All that is known of a link, as data. Every conclusion is drawn here, and renderers only print it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/datapoints.h"
#include "reports/summary/handshake.h"
#include "reports/summary/traffic.h"

enum {
    SUMMARY_FIRST_FRAMES = 3
};

/* All findings of one kind. */
typedef struct {
    unsigned count, listed;
    uint32_t frames[SUMMARY_FIRST_FRAMES];
    const char *first_text; /* or NULL */
    bool fails;             /* it counts against the verdict */
} fault_summary_t;

typedef struct {
    link_records_t link;       /* that it was drawn from */
    uint32_t first_frame;      /* 0 for an empty capture */
    const link_state_t *state; /* the dialect, product and network state; NULL without a valid frame */
    wmem_list_t *versions;     /* of frame_record_t: each frame in which the MCU gave another version */
    traffic_summary_t traffic;
    handshake_summary_t handshake;
    wmem_list_t *transfers;  /* of transfer_t */
    wmem_list_t *datapoints; /* of datapoint_summary_t */
    fault_summary_t faults[FAULT_COUNT];
    verdict_t verdict;
} link_summary_t;

/* Sets `link->state`. The result belongs to `link->pool`, and points into the records. */
link_summary_t *link_summarise(link_records_t *link);

// NOLINTBEGIN(bugprone-macro-parentheses): a declaration takes none
#define FOR_EACH_ITEM(type, item, list)                                                                                \
    for (wmem_list_frame_t *item##_frame = wmem_list_head(list); item##_frame;                                         \
         item##_frame = wmem_list_frame_next(item##_frame))                                                            \
        for (type *item = wmem_list_frame_data(item##_frame); item; item = NULL)
// NOLINTEND(bugprone-macro-parentheses)
