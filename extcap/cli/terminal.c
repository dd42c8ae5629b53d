/* The console of a capture that was started from the command line.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/terminal.h"

#include <errno.h>

/* An empty line is a marker too, since a hand that is on the appliance cannot type. */
static char *
read_marker(console_t *console)
{
    GString *typed = ((terminal_t *)console)->typed;
    uint8_t bytes[CONSOLE_MAX_MARKER];
    gssize length = console->input ? platform_read(console->input, bytes, sizeof bytes) : 0;

    if (length > 0)
        g_string_append_len(typed, (const char *)bytes, length);
    else if (length == 0 || errno != EAGAIN)
        g_clear_pointer(&console->input, platform_close);

    const char *end = memchr(typed->str, '\n', typed->len);
    if (!end)
        return NULL;

    char *marker = g_strndup(typed->str, (size_t)(end - typed->str));
    g_string_erase(typed, 0, end + 1 - typed->str);
    return g_strstrip(marker);
}

static void
tell(console_t *console G_GNUC_UNUSED, const char *port, const char *news, const char *status G_GNUC_UNUSED)
{
    if (platform_is_terminal(stderr))
        g_printerr("%s: %s\n", port, news);
}

terminal_t
terminal_open(void)
{
    handle_t *input = platform_is_terminal(stdin) ? platform_open_input("-") : NULL;

    if (input && platform_is_terminal(stderr))
        g_printerr("Type a line at any time to put it into the capture as a marker.\n");
    return (terminal_t){ { input, read_marker, tell }, g_string_new(NULL) };
}

void
terminal_close(terminal_t *terminal)
{
    platform_close(terminal->console.input);
    g_string_free(terminal->typed, TRUE);
}
