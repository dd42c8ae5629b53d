/* mculink ports
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/commands.h"
#include "serial/adapters.h"

static bool
list_ports(const job_t *job G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) adapters = adapters_list();

    for (unsigned i = 0; i < adapters->len; i++) {
        const adapter_t *adapter = adapters->pdata[i];

        printf("%s\t%s%s%s\n", adapter->device, *adapter->description ? adapter->description : "Serial port",
               adapter->stable_name ? "\t" : "", adapter->stable_name ? adapter->stable_name : "");
    }
    if (adapters->len == 0)
        fputs("No serial port was found. Plug in a USB-serial adapter.\n", stderr);
    return true;
}

const cli_command_t ports_command = {
    .name = "ports",
    .usage = "",
    .summary = "List the serial ports that are present.",
    .run = list_ports,
};
