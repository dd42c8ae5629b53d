/* The options for a logic analyser's file, which every command that imports has.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/level_options.h"

#include "failure.h"

enum {
    LEAST_BAUD = 50,
    MOST_BAUD = 20000000,
};

const option_t channels_option = {
    .name = "channels",
    .type = OPTION_TEXT,
    .label = "Channels",
    .help = "The logic analyser's channels to decode, such as D0,D1, if they should not be found",
    .placeholder = "NAMES",
};

const option_t channel_baud_option = {
    .name = "baud",
    .type = OPTION_TEXT,
    .label = "Baud rate",
    .help = "The baud rate on a logic analyser's channels, if it should not be found",
    .placeholder = "RATE",
};

bool
level_options_read(const options_t *options, levels_options_t *levels, GError **error)
{
    const char *text = options_get(options, &channel_baud_option);
    guint64 baud = 0;

    if (text && !g_str_equal(text, "auto") && !g_ascii_string_to_unsigned(text, 10, LEAST_BAUD, MOST_BAUD, &baud, NULL))
        return fail(error, FAILURE_USAGE, "--baud cannot be '%s'; give a number from %d to %d", text, LEAST_BAUD,
                    MOST_BAUD);
    *levels = (levels_options_t){ options_get(options, &channels_option), (unsigned)baud };
    return true;
}
