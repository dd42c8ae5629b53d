/* One serial port, opened to receive only, and opened again when its adapter returns.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "serial/port.h"

#include "failure.h"
#include "serial/adapters.h"

enum {
    BAUD_TOLERANCE_PERCENT = 4 /* beyond this, a UART misreads the last bit of a byte */
};

typedef struct sp_port sp_port_t;
typedef struct sp_port_config sp_config_t;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(sp_port_t, sp_free_port)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(sp_config_t, sp_free_config)

static bool
fail_to_open(const char *path, int code, GError **error)
{
    g_autofree char *message = platform_explain_port_error(path, code);

    return fail(error, FAILURE_RUN, "%s", message);
}

static struct sp_port *
find_device(const char *path, GError **error)
{
    g_autofree char *device = platform_resolve_port(path);
    struct sp_port *found = NULL;

    if (!device)
        fail_to_open(path, sp_last_error_code(), error);
    else if (sp_get_port_by_name(device, &found) != SP_OK)
        fail(error, FAILURE_RUN,
             "%s is not a serial port; pick one from 'mculink ports', or read a file with "
             "'mculink import'",
             path);
    return found;
}

/* Two readers would each get some of the bytes. Look before opening, which changes the other's settings. */
static bool
open_alone(port_t *port, struct sp_port *device, GError **error)
{
    const char *path = port->path;
    g_autofree char *reader = platform_find_reader(sp_get_port_name(device));

    if (reader)
        return fail(error, FAILURE_RUN, "%s is busy; close %s, which is using it", path, reader);
    if (sp_open(device, SP_MODE_READ) == SP_OK && (port->handle = platform_claim_port(device)))
        return true;

    int cause = sp_last_error_code();
    sp_close(device);
    return fail_to_open(path, cause, error);
}

static void
close_port(port_t *port)
{
    if (!port->opened)
        return;
    g_clear_pointer(&port->handle, platform_close);
    sp_close(port->opened);
    sp_free_port(g_steal_pointer(&port->opened));
}

/* A driver that lacks a rate reports success and keeps another one. */
static bool
runs_at(struct sp_port *opened, sp_config_t *config, int64_t baud)
{
    int actual = -1;

    if (sp_get_config(opened, config) == SP_OK)
        sp_get_config_baudrate(config, &actual);
    return actual <= 0 || ABS(actual - baud) * 100 <= baud * BAUD_TOLERANCE_PERCENT;
}

bool
port_configure(port_t *port, const line_settings_t *settings)
{
    g_autoptr(sp_config_t) config = NULL;

    if (sp_new_config(&config) != SP_OK)
        return false;
    sp_set_config_baudrate(config, settings->baud);
    sp_set_config_bits(config, settings->data_bits);
    sp_set_config_parity(config, settings->parity);
    sp_set_config_stopbits(config, settings->stop_bits);
    /* XON/XOFF starts out on, and would swallow the bytes 11 and 13. */
    sp_set_config_flowcontrol(config, SP_FLOWCONTROL_NONE);
    if (sp_set_config(port->opened, config) != SP_OK)
        return false;
    platform_keep_damaged_bytes(port->handle);
    return runs_at(port->opened, config, settings->baud);
}

/* Takes `device` over. */
static bool
attach(port_t *port, struct sp_port *device, const line_settings_t *settings, GError **error)
{
    g_autoptr(sp_port_t) owned = device;

    if (!owned || !open_alone(port, owned, error))
        return false;
    port->opened = g_steal_pointer(&owned);
    if (port_configure(port, settings))
        return true;
    close_port(port);
    return fail(error, FAILURE_RUN,
                "%s cannot run at %d baud with these line settings; change them, or use "
                "another adapter",
                port->path, settings->baud);
}

port_t *
port_open(const char *path, const line_settings_t *settings, GError **error)
{
    port_t *port = g_new0(port_t, 1);

    port->path = g_strdup(path);
    if (!attach(port, find_device(path, error), settings, error)) {
        port_free(port);
        return NULL;
    }
    port->description = adapter_describe(port->opened);
    if (g_str_equal(path, sp_get_port_name(port->opened)))
        port->stable_name = platform_stable_name(port->opened);
    return port;
}

void
port_free(port_t *port)
{
    if (!port)
        return;
    close_port(port);
    g_free(port->path);
    g_free(port->description);
    g_free(port->stable_name);
    g_free(port);
}

/* Two adapters that are plugged in again may swap device names, which must not swap the wires. */
static bool
reopen_at(port_t *port, const char *path, const line_settings_t *settings)
{
    g_autoptr(sp_port_t) device = path ? find_device(path, NULL) : NULL;
    g_autofree char *description = device ? adapter_describe(device) : NULL;

    if (port->stable_name && g_strcmp0(description, port->description) != 0)
        return false;
    return attach(port, g_steal_pointer(&device), settings, NULL);
}

bool
port_reopen(port_t *port, const line_settings_t *settings)
{
    g_autofree char *moved_to = port->stable_name ? platform_device_of(port->stable_name) : NULL;

    return reopen_at(port, moved_to, settings) || reopen_at(port, port->path, settings);
}

int
port_read(port_t *port, uint8_t *bytes, size_t capacity)
{
    int length = platform_read_port(port->handle, bytes, capacity);

    if (length >= 0)
        return length;
    /* At once: while the dead device is open, the returning adapter cannot have its name. */
    close_port(port);
    return PORT_LOST;
}

void
port_discard_input(port_t *port)
{
    sp_flush(port->opened, SP_BUF_INPUT);
}
