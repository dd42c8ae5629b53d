/* One serial port, opened to receive only, and opened again when its adapter returns.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "platform/platform.h"

enum {
    PORT_LOST = -1
};

typedef struct {
    int baud;
    int data_bits;
    enum sp_parity parity;
    int stop_bits;
} line_settings_t;

typedef struct port port_t;

/* The error names the cause and the fix. */
port_t *port_open(const char *path, const line_settings_t *settings, GError **error);
void port_free(port_t *port);

/* As it was given. */
const char *port_path(const port_t *port);

/* Of the adapter; empty if nothing is known. */
const char *port_description(const port_t *port);

bool port_is_open(const port_t *port);

/* For platform_wait(). NULL while the port is lost. */
handle_t *port_handle(const port_t *port);

/* Never waits. Returns the number of bytes, or closes the port and returns PORT_LOST. */
int port_read(port_t *port, uint8_t *bytes, size_t capacity);

void port_discard_input(port_t *port);

/* Fails if the adapter cannot run with these settings. */
bool port_configure(port_t *port, const line_settings_t *settings);

/* One attempt to open a lost port. */
bool port_reopen(port_t *port, const line_settings_t *settings);
