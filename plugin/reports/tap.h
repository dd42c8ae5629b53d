/* The tap through which frame records reach the reports.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/record.h"

#define MCULINK_TAP "mculink"

/* What the tap carries. A packet's records go as one, since Wireshark queues only so many items a packet. */
typedef struct {
    const frame_record_t **records;
    size_t count;
    wire_facts_t wire; /* that they came on */
} record_batch_t;
