/* Reads a logic analyser's table, which has one byte a row.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "logs/link/collector.h"
#include "logs/text/lines.h"
#include "logs/text/timeline.h"

typedef struct saleae saleae_t;

saleae_t *saleae_new(collector_t *collector, timeline_t *timeline);
void saleae_free(saleae_t *saleae);

/* Returns whether the line is the header or a row of such a table. */
bool saleae_read(saleae_t *saleae, const line_t *line);
