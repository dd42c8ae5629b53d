/* Rebuilds frames from ESPHome's tuya: lines, which print no header, length or checksum.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "logs/link/collector.h"

typedef struct esphome esphome_t;

esphome_t *esphome_new(collector_t *collector);
void esphome_free(esphome_t *esphome);

/* `fields` is the lower-case text after "Tuya:". If the line ends inside them, they wait for the next. */
void esphome_read(esphome_t *esphome, const source_t *source, moment_t moment, const char *fields);

/* Whether the line was the rest of fields that waited. If not, those were cut short, and are written so. */
bool esphome_resume(esphome_t *esphome, const char *line);

/* No line will finish the fields that wait. */
void esphome_give_up(esphome_t *esphome);
