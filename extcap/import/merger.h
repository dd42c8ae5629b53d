/* Takes the packets of one or two inputs in the order of time, and makes up times where they have none.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/input.h"

enum {
    MERGER_MAX_INPUTS = 2
};

typedef struct {
    input_t *input;
    int64_t shift_ns; /* whole days, for a log without dates */
    int64_t last_ns;
    unsigned jumps;
    bool started, has_times;
} merger_input_t;

/* Starts as zeros, but for the inputs and their count. */
typedef struct {
    merger_input_t tracks[MERGER_MAX_INPUTS];
    size_t count;
    bool aligned;
} merger_t;

typedef struct {
    merger_input_t *track;
    const log_packet_t *entry;
    int64_t time_ns;
    bool after_gap; /* the time since the packet before is not known */
} merged_packet_t;

/* The next packet. Fails if there is none, or if an input must be read before that is sure. */
bool merger_peek(merger_t *merger, merged_packet_t *merged);
void merger_drop(const merged_packet_t *merged);
