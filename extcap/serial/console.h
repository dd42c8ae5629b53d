/* The user's side of a live capture: markers come in, and news goes out. It is a terminal or Wireshark's toolbar.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "platform/platform.h"

enum {
    CONSOLE_MAX_MARKER = 1024 /* bytes; the rest is cut */
};

typedef struct console console_t;

struct console {
    handle_t *input; /* to wait on; may be NULL */

    /* Never waits. Returns the next marker, to be freed with g_free(), or NULL. */
    char *(*read_marker)(console_t *console);
    /* `news` is what happened to a port, and `status` how the capture stands now, in a few words. */
    void (*tell)(console_t *console, const char *port, const char *news, const char *status);
};
