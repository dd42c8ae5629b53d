/* The console of a capture that was started from the command line.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "serial/console.h"

typedef struct {
    console_t console;
    GString *typed; /* and not yet taken */
} terminal_t;

/* Markers are read only where standard input is a terminal, and news is told only where standard error is one. */
terminal_t terminal_open(void);
void terminal_close(terminal_t *terminal);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(terminal_t, terminal_close)
