/* Turns a file's bytes into products, whatever their encoding, wrapping and format.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/document.h"

#include "schema/readers/formats.h"
#include "schema/readers/yaml_tree.h"
#include "support/encoding.h"

enum {
    MAX_WRAPPINGS = 6
};

static bool (*const formats[])(reader_t *reader, const json_node_t *root) = {
    read_gizwits,   read_properties,      read_quectel_tsl,   read_things_model,  read_tinytuya_device,
    read_debugfile, read_firmware_schema, read_fairland_dump, read_specification,
};

/* Under which the vendors' APIs and tools put a definition, or a list of them. */
static const char *const wrappers[] = { "result", "data", "model", "devices", "list" };

/* UTF-8 for g_free(), or NULL. A zero byte ends the text, as where a file was padded. */
static char *
decode(const uint8_t *bytes, size_t length)
{
    const char *wide = encoding_detect_wide(bytes, length);

    if (wide)
        return g_convert((const char *)bytes, (gssize)length, "UTF-8", wide, NULL, NULL, NULL);
    return encoding_narrow_to_utf8((const char *)bytes, strnlen((const char *)bytes, length));
}

/* Text pasted from a manual or a forum has comments and code fences. No line of JSON can start like these. */
static void
blank_remarks(char *text)
{
    for (char *line = text; *line;) {
        line += strspn(line, " \t\r\n");

        size_t length = strcspn(line, "\r\n");
        if (line[0] == '#' || line[0] == '`' || (line[0] == '/' && line[1] == '/'))
            memset(line, ' ', length);
        line += length;
    }
}

/* Without byte-order marks, remarks, and the Ctrl-Z with which old tools end a file. */
static char *
bare_text(char *text)
{
    static const char mark[] = "\xef\xbb\xbf";

    while (g_str_has_prefix(text, mark))
        text += strlen(mark);
    blank_remarks(text);
    for (char *end = text; (end = strchr(end, '\x1a'));)
        *end = ' ';
    return g_strchomp(text);
}

static void
read_node(reader_t *reader, const json_node_t *node, int wrappings) // NOLINT(misc-no-recursion): it counts them
{
    if (!node || wrappings > MAX_WRAPPINGS || reader->error)
        return;
    if (node->kind == JSON_KIND_STRING && node->text[0] == '{')
        node = json_read(reader->scratch, node->text, &reader->why_empty);
    if (!node || node->text)
        return;

    for (size_t i = 0; i < array_length(formats); i++) {
        if (formats[i](reader, node))
            return;
    }
    for (const json_node_t *child = node->children; child; child = child->next) {
        bool is_wrapped = !child->key;

        for (size_t i = 0; !is_wrapped && i < array_length(wrappers); i++)
            is_wrapped = g_str_equal(child->key, wrappers[i]);
        if (is_wrapped)
            read_node(reader, child, wrappings + 1);
    }
}

/* JSON has a quote before such a colon. */
static bool
is_tuya_local(const char *text)
{
    return strstr(text, "dps:") && (strstr(text, "entities:") || strstr(text, "primary_entity:"));
}

static void
read_json(reader_t *reader, const char *text)
{
    if (*text != '{' && *text != '[') {
        reader->error = *text ? "it is not valid JSON, nor a device file of tuya-local" : "it is empty";
        return;
    }

    const json_node_t *root = json_read(reader->scratch, text, &reader->error);
    read_node(reader, root, 0);
    if (g_strcmp0(json_member_text(root, "success"), "false") == 0)
        reader->why_empty = "it is the API's reply to a request that failed";
}

document_t
document_read(wmem_allocator_t *pool, const uint8_t *bytes, size_t length)
{
    g_autofree char *text = length ? decode(bytes, length) : g_strdup("");

    if (!text)
        return (document_t){ .error = "it is not text in UTF-8, UTF-16, GBK or Windows-1252" };

    reader_t reader = { .pool = pool,
                        .scratch = wmem_allocator_new(WMEM_ALLOCATOR_BLOCK_FAST),
                        .products = wmem_array_new(pool, sizeof(product_def_t)) };
    char *bare = bare_text(text);
    bool is_yaml = is_tuya_local(bare);
    if (is_yaml)
        read_tuya_local(&reader, yaml_tree_read(reader.scratch, bare, pool, &reader.error));
    else
        read_json(&reader, g_strchug(bare));
    wmem_destroy_allocator(reader.scratch);

    unsigned count = wmem_array_get_count(reader.products);
    if (count > 0 && !reader.error)
        return (
            document_t){ .products = wmem_array_get_raw(reader.products), .count = count, .warning = reader.warning };
    if (reader.error || reader.why_empty)
        return (document_t){ .error = reader.error ? reader.error : reader.why_empty, .is_yaml = is_yaml };
    return (document_t){ .error = "it is JSON, but in no known format of product definition", .is_unrelated = true };
}
