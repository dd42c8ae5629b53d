/* Finds the encoding of a file that a user saved, be it a log or a product definition.
 * It needs GLib alone, so that the extcap can link it too.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* The iconv name of the UTF-16 or UTF-32 that a file starts in, or NULL if its characters are narrow. */
const char *encoding_detect_wide(const uint8_t *bytes, size_t length);

/* Narrow text as UTF-8, from UTF-8, GBK or Windows-1252. It never fails, and a zero byte becomes a space.
 * Free the result with g_free(). */
char *encoding_narrow_to_utf8(const char *text, size_t length);
