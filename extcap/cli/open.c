/* mculink open
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/commands.h"
#include "cli/level_options.h"
#include "cli/wireshark.h"

const cli_command_t open_command = {
    .name = "open",
    .usage = "FILE [FILE2]",
    .summary = "Show a capture or a log in Wireshark, with the mculink profile.",
    .details = "FILE is a capture, or anything that 'mculink import' reads. FILE2 is the link's other wire.\n"
               "- takes pasted hex. To keep an imported log as a capture, save it from Wireshark.",
    .options =
        (const option_t *const[]){ &schema_option, &dialect_option, &channels_option, &channel_baud_option, NULL },
    .min_operands = 1,
    .max_operands = 2,
    .run = wireshark_open,
};
