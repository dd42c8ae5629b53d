/* Byte streams for the unit tests: from hex, or seeded and hostile.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <glib.h>

/* Spaces are ignored. */
GByteArray *stream_from_hex(const char *hex);

/* Valid, damaged and cut frames of every shape, among noise that is rich in header bytes. */
GByteArray *stream_random(GRand *rand);
