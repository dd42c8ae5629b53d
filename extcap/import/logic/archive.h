/* Reads the members of a ZIP archive. Nothing else knows the library that does so.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct archive archive_t;

/* Every message is to follow the file's name. */
archive_t *archive_open(const char *path, GError **error);
void archive_close(archive_t *archive);

size_t archive_member_count(const archive_t *archive);

/* The name is valid until the archive is closed. The size is what the member claims to unpack to. */
const char *archive_member_name(const archive_t *archive, size_t index);
uint64_t archive_member_size(const archive_t *archive, size_t index);

/* Starts to read a member, in place of the one before. */
bool archive_select(archive_t *archive, size_t index, GError **error);

/* Returns the number of bytes, 0 at the member's end, or -1. A member never gives more than its size. */
gssize archive_read(archive_t *archive, uint8_t *bytes, size_t capacity, GError **error);
