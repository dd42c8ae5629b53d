/* The first pass: turns a packet's bytes into records.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/dialect.h"

/* The preferences that the analysis obeys. */
typedef struct {
    const dialect_t *dialect; /* NULL for detection */
    unsigned reply_ms;        /* where a dialect has no figure of its own */
    unsigned cloud_reply_ms;
} analysis_options_t;

extern analysis_options_t analysis_options;

void analysis_open(void);
void analysis_close(void);

/* `hint` is the dialect that the capture names, or NULL. */
void analyse_packet(tvbuff_t *tvb, packet_info *pinfo, const dialect_t *hint);
