/* The console of a capture that Wireshark started: its toolbar, over the extcap control pipes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "serial/console.h"

typedef struct {
    console_t console;
    handle_t *output; /* may be NULL */
    GByteArray *received;
    bool is_initialized; /* what comes before that is old values, and no action of the user's */
    char *text;          /* in the marker field, or NULL */
    int64_t entered_us;  /* when the user pressed Enter there, unless the button has come since; else 0 */
} toolbar_t;

/* The toolbar's part of the answer to --extcap-interfaces. */
void toolbar_print_controls(void);

/* Wireshark hangs until its pipes are opened, so do this before anything can fail. tshark has none: NULL. */
toolbar_t toolbar_open(const char *input_path, const char *output_path);
void toolbar_close(toolbar_t *toolbar);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(toolbar_t, toolbar_close)
