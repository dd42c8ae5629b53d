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

typedef struct {
    char *path;             /* as it was given */
    char *description;      /* of the adapter; empty if nothing is known */
    char *stable_name;      /* NULL unless `path` is a device name that another adapter could take over */
    struct sp_port *opened; /* NULL while lost */
    handle_t *handle;       /* likewise */
} port_t;

/* The error names the cause and the fix. */
port_t *port_open(const char *path, const line_settings_t *settings, GError **error);
void port_free(port_t *port);

/* Never waits. Returns the number of bytes, or closes the port and returns PORT_LOST. */
int port_read(port_t *port, uint8_t *bytes, size_t capacity);

void port_discard_input(port_t *port);

/* Fails if the adapter cannot run with these settings. */
bool port_configure(port_t *port, const line_settings_t *settings);

/* One attempt to open a lost port. */
bool port_reopen(port_t *port, const line_settings_t *settings);
