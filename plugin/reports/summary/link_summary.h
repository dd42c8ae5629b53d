/* All that is known of a link, as data. Every conclusion is drawn here, and renderers only print it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/datapoints.h"
#include "reports/summary/handshake.h"
#include "reports/summary/wiring.h"

enum {
    SUMMARY_FIRST_FRAMES = 3
};

/* All findings of one kind. */
typedef struct {
    unsigned count, listed;
    uint32_t frames[SUMMARY_FIRST_FRAMES];
    const char *first_text; /* or NULL */
    bool fails;             /* it counts against the verdict */
    bool is_waived;
} fault_summary_t;

typedef struct {
    const char *name; /* for programs */
    const char *text; /* what went wrong, the frame that shows it, and what to try */
    uint32_t frame;   /* or 0 */
} cause_t;

typedef struct {
    const char *name; /* for programs */
    const char *label, *text;
    bool is_doubt; /* it keeps the link from passing */
} remark_t;

typedef struct {
    link_records_t link;       /* that it was drawn from */
    unsigned number;           /* from 1 */
    uint32_t first_frame;      /* 0 for an empty capture */
    const link_state_t *state; /* the dialect, product and network state; NULL without a valid frame */
    wmem_list_t *versions;     /* of frame_record_t: each frame in which the MCU gave another version */
    traffic_summary_t traffic;
    wiring_summary_t wiring;
    handshake_summary_t handshake;
    wmem_list_t *transfers;  /* of transfer_t */
    wmem_list_t *datapoints; /* of datapoint_summary_t */
    fault_summary_t faults[FAULT_COUNT];
    wmem_list_t *remarks; /* of remark_t */
    verdict_t verdict;
    cause_t cause; /* if the verdict is FAIL */
} link_summary_t;

// NOLINTBEGIN(bugprone-macro-parentheses): a declaration takes none
#define FOR_EACH_ITEM(type, item, list)                                                                                \
    for (wmem_list_frame_t *item##_frame = wmem_list_head(list); item##_frame;                                         \
         item##_frame = wmem_list_frame_next(item##_frame))                                                            \
        for (type *item = wmem_list_frame_data(item##_frame); item; item = NULL)
// NOLINTEND(bugprone-macro-parentheses)
