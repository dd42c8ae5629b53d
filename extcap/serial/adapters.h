/* Finds the serial ports that are present, and the names that an adapter keeps when it is plugged in again.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <glib.h>
#include <libserialport.h>

typedef struct {
    char *device;
    char *description; /* empty if nothing is known */
    char *stable_name; /* or NULL */
} adapter_t;

/* Of adapter_t pointers, USB adapters first. */
GPtrArray *adapters_list(void);

/* Maker, product and serial number, as printable text. */
char *adapter_describe(const struct sp_port *port);
