/* Shows a record of any kind: its top item, its columns and its findings.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/record.h"

typedef struct {
    tvbuff_t *tvb;
    packet_info *pinfo;
    proto_tree *root;
    bool has_addresses; /* of its own, as on TCP: then the Info column gives the direction */
    unsigned records_shown;
} packet_view_t;

void record_show(packet_view_t *packet, const frame_record_t *record);

/* Registers the fields of all display code. */
void display_register(int proto);
