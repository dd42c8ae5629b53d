/* Holds a capture's records, in packet order and without the cost of an allocation each.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/record.h"

void store_close(void);

/* Call it before adding a packet's records. */
void store_begin_packet(const packet_info *pinfo);

/* A zeroed record for the packet being analysed. */
frame_record_t *store_add(const packet_info *pinfo);

/* The records of one call of the dissector are those from `first` up to `end`. */
typedef struct {
    size_t first, end;
} record_range_t;

record_range_t store_find(const packet_info *pinfo);
size_t store_count(void);
frame_record_t *store_record(size_t index);

dp_sample_t *store_samples(unsigned count);

record_extras_t *record_extras(frame_record_t *record);

/* `session` is NULL for damage. Returns the finding, for a caller that has a flag to set. */
finding_t *record_add_finding(frame_record_t *record, const void *session, fault_t fault, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
void record_drop_finding(frame_record_t *record, fault_t fault);

/* Leaves only what the stream found, and what other sessions concluded. */
void record_discard_conclusions(frame_record_t *record, const void *session);
