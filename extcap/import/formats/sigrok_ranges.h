/* Orders the bytes that sigrok-cli printed by their samples, and tells apart two wires under one name.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/collect/collector.h"

typedef struct sigrok_ranges sigrok_ranges_t;

sigrok_ranges_t *sigrok_ranges_new(collector_t *collector);
void sigrok_ranges_free(sigrok_ranges_t *ranges);

/* `start` and `end` are the samples of the byte's data bits. */
void sigrok_ranges_add(sigrok_ranges_t *ranges, const source_t *source, uint64_t start, uint64_t end, uint8_t byte);

/* Gives the collector all that is held. */
void sigrok_ranges_flush(sigrok_ranges_t *ranges);
