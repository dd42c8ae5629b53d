/* Makes text from the wire safe for a field, a column or a report.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "support/text.h"

#include <epan/charsets.h>
#include <epan/strutil.h>
#include <wsutil/str_util.h>
#include <wsutil/to_str.h>
#include <wsutil/utf8_entities.h>

enum {
    LINE_BYTES = 96,
    LABEL_BYTES = 180, /* leaves room for the field's name in Wireshark's 240 */
};

const char *
text_from_utf8(wmem_allocator_t *pool, const uint8_t *bytes, size_t length)
{
    const uint8_t *nul = length ? memchr(bytes, '\0', length) : NULL;

    if (nul)
        length = (size_t)(nul - bytes);
    return length ? (const char *)get_utf_8_string(pool, bytes, (int)length) : "";
}

const char *
text_copy(wmem_allocator_t *pool, const char *text)
{
    return text ? wmem_strdup(pool, text) : NULL;
}

const char *
text_clipped(wmem_allocator_t *pool, const char *text, size_t most_bytes)
{
    if (strlen(text) <= most_bytes)
        return text;

    const char *end = g_utf8_find_prev_char(text, text + most_bytes + 1);
    return wmem_strdup_printf(pool, "%.*s" UTF8_HORIZONTAL_ELLIPSIS, (int)(end - text), text);
}

const char *
text_escaped(wmem_allocator_t *pool, const char *text)
{
    return text_clipped(pool, format_text(pool, (const void *)text, strlen(text)), LINE_BYTES);
}

const char *
text_quoted(wmem_allocator_t *pool, const char *text)
{
    return wmem_strconcat(pool, "\"", text_escaped(pool, text), "\"", NULL);
}

proto_item *
text_add_item(proto_tree *tree, int hf, tvbuff_t *tvb, int start, int length, const char *text)
{
    if (!proto_field_is_referenced(tree, hf))
        return tree;

    wmem_allocator_t *pool = PNODE_POOL(tree);
    const char *label = text_clipped(pool, format_text(pool, (const void *)text, strlen(text)), LABEL_BYTES);
    return proto_tree_add_string_format_value(tree, hf, tvb, start, length, text, "%s", label);
}

/* Most frames need several for the Info column, and this is much faster than printf(). */
void
text_append_integer(wmem_strbuf_t *buffer, int64_t value)
{
    char digits[sizeof "-9223372036854775808"], *end = digits + sizeof digits;
    const char *start = int64_to_str_back(end, value);

    wmem_strbuf_append_len(buffer, start, (size_t)(end - start));
}

const char *
text_from_integer(wmem_allocator_t *pool, int64_t value)
{
    const size_t size = sizeof "-9223372036854775808";

    return int64_to_str_back((char *)wmem_alloc0(pool, size) + size - 1, value);
}

const char *
text_from_double(wmem_allocator_t *pool, double value)
{
    return g_ascii_formatd(wmem_alloc(pool, G_ASCII_DTOSTR_BUF_SIZE), G_ASCII_DTOSTR_BUF_SIZE, "%.15g", value);
}

const char *
text_from_duration(wmem_allocator_t *pool, int64_t nanoseconds)
{
    int64_t milliseconds = nanoseconds / 1000000;

    if (milliseconds < 1000)
        return wmem_strdup_printf(pool, "%" PRId64 " ms", milliseconds);
    return wmem_strconcat(pool, text_from_double(pool, (double)milliseconds / 1000), " s", NULL);
}
