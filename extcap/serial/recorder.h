/* Records one or two ports until it is told to stop.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "pcapng/output.h"
#include "serial/console.h"
#include "serial/port.h"

enum {
    RECORDER_MAX_WIRES = 2,
    RECORDER_FIND_BAUD = 0,
};

typedef struct {
    struct {
        const char *path; /* NULL for no wire */
        direction_t direction;
    } wires[RECORDER_MAX_WIRES];
    line_settings_t line; /* the rate may be RECORDER_FIND_BAUD */
    const char *dialect;  /* NULL for detection */
    int64_t duration_us;  /* 0 for until it is told to stop */
    console_t *console;
} recording_t;

/* Begins the output only once all ports are open. */
bool recorder_run(const recording_t *recording, output_t *output, GError **error);
