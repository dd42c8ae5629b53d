/* Removes the colours and typography that would hide a line's hex.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <glib.h>

/* Appends one narrow line to `out` as plain UTF-8. Each line may have an encoding of its own. */
void cleanup_line(const char *text, size_t length, GString *out);

/* The length of a colour code such as "[0;37m" at the start of `text`, or 0. */
size_t cleanup_colour_length(const char *text);
