/* The console of a capture that Wireshark started: its toolbar, over the extcap control pipes.
 *
 * A message is the letter T, a 3-byte length of the rest, the control's number, a command and a payload.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/toolbar.h"

#include <errno.h>

enum {
    CONTROL_TEXT,
    CONTROL_BUTTON,
    CONTROL_STATUS,
};

enum {
    COMMAND_INITIALIZED,
    COMMAND_SET,
};

enum {
    PREFIX_LENGTH = 4, /* up to the end of the length */
    HEADER_LENGTH = 6,
    OPENING_MS = 2000,
};

void
toolbar_print_controls(void)
{
    printf("control {number=%d}{type=string}{display=Marker}{placeholder=pressed boost}"
           "{tooltip=Type what you do to the device, and press Enter to put it into the capture}\n",
           CONTROL_TEXT);
    printf("control {number=%d}{type=button}{display=Mark}{tooltip=Put the last marker into the capture again}\n",
           CONTROL_BUTTON);
    printf("control {number=%d}{type=string}{display=Link}{tooltip=The baud rate, and any port that is lost}\n",
           CONTROL_STATUS);
}

/* Returns the marker that a message asks for, or NULL. */
static char *
take_message(toolbar_t *toolbar, uint8_t control, uint8_t command, const char *payload, size_t length)
{
    int64_t now_us = platform_steady_time_us(), entered_us = toolbar->entered_us;

    toolbar->is_initialized |= command == COMMAND_INITIALIZED;
    if (command != COMMAND_SET || control > CONTROL_BUTTON)
        return NULL;
    toolbar->entered_us = 0;
    if (control == CONTROL_TEXT) {
        g_free(toolbar->text);
        toolbar->text = g_strndup(payload, length);
        if (!*g_strstrip(toolbar->text) || !toolbar->is_initialized)
            return NULL;
        toolbar->entered_us = now_us;
    } else if (entered_us && now_us - entered_us < G_TIME_SPAN_SECOND) {
        return NULL; /* Enter and the button together mean one marker */
    }
    return g_strdup(toolbar->text ? toolbar->text : "");
}

static char *
read_marker(console_t *console)
{
    toolbar_t *toolbar = (toolbar_t *)console;
    GByteArray *received = toolbar->received;
    uint8_t bytes[4096];
    gssize length = console->input ? platform_read(console->input, bytes, sizeof bytes) : 0;
    char *marker = NULL;

    if (length > 0)
        g_byte_array_append(received, bytes, (unsigned)length);
    else if (length == 0 || errno != EAGAIN)
        g_clear_pointer(&console->input, platform_close);
    while (!marker && received->len >= PREFIX_LENGTH) {
        const uint8_t *message = received->data;
        unsigned size = PREFIX_LENGTH + (unsigned)(message[1] << 16 | message[2] << 8 | message[3]);

        if (size > received->len)
            break;
        if (size >= HEADER_LENGTH)
            marker = take_message(toolbar, message[4], message[5], (const char *)message + HEADER_LENGTH,
                                  size - HEADER_LENGTH);
        g_byte_array_remove_range(received, 0, size);
    }
    return marker;
}

/* Only the status is shown: anything on standard error would become a dialog. */
static void
tell(console_t *console, const char *port G_GNUC_UNUSED, const char *news G_GNUC_UNUSED, const char *status)
{
    toolbar_t *toolbar = (toolbar_t *)console;
    size_t length = MIN(strlen(status), UINT8_MAX - 2);
    uint8_t message[PREFIX_LENGTH + UINT8_MAX + 1] = { 'T', 0, 0, (uint8_t)(length + 2), CONTROL_STATUS, COMMAND_SET };

    g_strlcpy((char *)message + HEADER_LENGTH, status, length + 1);
    if (toolbar->output)
        platform_write(toolbar->output, message, HEADER_LENGTH + length);
}

toolbar_t
toolbar_open(const char *input_path, const char *output_path)
{
    toolbar_t toolbar = { { NULL, read_marker, tell }, .received = g_byte_array_new() };

    toolbar.console.input = input_path ? platform_open_pipe(input_path, false) : NULL;
    toolbar.output = output_path ? platform_open_pipe(output_path, true) : NULL;
    return toolbar;
}

void
toolbar_close(toolbar_t *toolbar)
{
    /* After an early error, Wireshark may not have opened its end yet, and would wait for ours for ever. */
    if (toolbar->console.input && !toolbar->is_initialized)
        platform_wait(&toolbar->console.input, 1, OPENING_MS);
    platform_close(toolbar->console.input);
    platform_close(toolbar->output);
    g_byte_array_unref(toolbar->received);
    g_free(toolbar->text);
}
