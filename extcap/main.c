/* The mculink program: its commands for people, and its interfaces for Wireshark.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/command_line.h"
#include "cli/commands.h"
#include "cli/extcap.h"
#include "platform/platform.h"

static const cli_command_t *const commands[] = {
    &ports_command, &capture_command,    &import_command, &open_command,
    &check_command, &datapoints_command, &config_command, NULL,
};

static const interface_t *const interfaces[] = {
    &serial_interface,
    &log_interface,
    NULL,
};

int
main(int argc G_GNUC_UNUSED, char **argv)
{
    g_auto(GStrv) words = platform_init(argv);
    g_autoptr(GError) error = NULL;

    bool succeeded =
        extcap_is_caller(words) ? extcap_run(interfaces, &words, &error) : command_line_run(commands, &words, &error);
    return succeeded ? EXIT_SUCCESS : failure_report(error);
}
