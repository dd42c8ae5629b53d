/* Finds a log's encoding, and removes the colours and typography that would hide its hex.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct charset charset_t;

charset_t *charset_new(void);
void charset_free(charset_t *charset);

/* Appends the file's next bytes to `out`, as UTF-8 if the file is wide and otherwise as they are. */
void charset_narrow(charset_t *charset, const uint8_t *bytes, size_t length, GString *out);
bool charset_is_wide(const charset_t *charset);

/* Appends one narrow line to `out` as plain UTF-8. Each line may have an encoding of its own. */
void charset_clean(charset_t *charset, const char *text, size_t length, GString *out);

/* The length of a colour code such as "[0;37m" at the start of `text`, or 0. */
size_t charset_colour_length(const char *text);
