/* Works out what part the firmware that wrote a log plays in the link.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/collect/piece.h"

/* Starts as zeros. */
typedef struct {
    bool has_driver;         /* its driver for the protocol has logged, which only a module has */
    bool is_end;             /* it has sent something, or has no way to merely listen */
    unsigned sent, received; /* sets of direction_t: whose frames it has handled */
} observer_t;

void observer_add(observer_t *observer, const log_packet_t *entry);

/* Whether observer_apply() would still have to guess. */
bool observer_is_in_doubt(const observer_t *observer, const log_packet_t *entry);

/* Sets the entry's direction and observer. */
void observer_apply(const observer_t *observer, log_packet_t *entry);
