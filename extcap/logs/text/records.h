/* Reads the lines of logs and posts, in which hex stands among phrases, labels and words.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "logs/text/esphome.h"
#include "logs/text/lines.h"
#include "logs/text/timeline.h"

typedef struct records records_t;

/* All three are borrowed. */
records_t *records_new(collector_t *collector, timeline_t *timeline, esphome_t *esphome);
void records_free(records_t *records);

void records_read(records_t *records, const line_t *line);

/* Another reader has taken a line. */
void records_interrupt(records_t *records);

/* Whether an unfinished line holds a whole frame, and so is worth reading before its end comes. */
bool records_hold_frame(records_t *records, const line_t *line);

/* Whether the line is more of the last one's wrapped hex, whatever else it looks like. */
bool records_go_on(const records_t *records, const line_t *line);
