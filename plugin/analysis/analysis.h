/* The first pass: turns a packet's bytes into records.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/record.h"

void analysis_register(void);

/* What the capture says of a record's wire. */
wire_facts_t analysis_wire_facts(const frame_record_t *record);

/* `data` is the calling dissector's. `hint` is the dialect that the capture names, or NULL. */
void analyse_packet(tvbuff_t *tvb, packet_info *pinfo, const void *data, const dialect_t *hint);
