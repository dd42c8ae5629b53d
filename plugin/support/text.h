/* Makes text from the wire safe for a field, a column or a report.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "compat.h"

/* Valid UTF-8, up to the first NUL. */
const char *text_from_utf8(wmem_allocator_t *pool, const uint8_t *bytes, size_t length);

/* Unlike wmem_strdup(), it keeps NULL as NULL. */
const char *text_copy(wmem_allocator_t *pool, const char *text);

/* Cuts valid UTF-8 between characters, and marks the cut. Wireshark 4.0's own cuts can split a character. */
const char *text_clipped(wmem_allocator_t *pool, const char *text, size_t most_bytes);

/* With control characters escaped, and clipped to suit one line. */
const char *text_escaped(wmem_allocator_t *pool, const char *text);
const char *text_quoted(wmem_allocator_t *pool, const char *text);

/* Adds a string field with its whole value, and a label that is escaped and clipped. */
proto_item *text_add_item(proto_tree *tree, int hf, tvbuff_t *tvb, int start, int length, const char *text);

const char *text_from_integer(wmem_allocator_t *pool, int64_t value);
void text_append_integer(wmem_strbuf_t *buffer, int64_t value);

/* With a decimal point in every locale. */
const char *text_from_double(wmem_allocator_t *pool, double value);

/* "200 ms" or "3.5 s" */
const char *text_from_duration(wmem_allocator_t *pool, int64_t nanoseconds);

/* An empty buffer with room for a usual Info column, which tshark fills for every packet. Growing one is slow. */
static inline wmem_strbuf_t *
text_new_line(wmem_allocator_t *pool)
{
    return wmem_strbuf_new_sized(pool, 128);
}

/* Faster than wmem_strbuf_append(), which copies byte by byte. */
static inline void
text_append(wmem_strbuf_t *buffer, const char *text)
{
    wmem_strbuf_append_len(buffer, text, strlen(text));
}
