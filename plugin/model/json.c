/* A tree of JSON values, built from Wireshark's tokens.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "model/json.h"

#include <math.h>
#include <wsutil/wsjson.h>

#include "model/text.h"

static const char not_json[] = "it is not valid JSON";

typedef struct {
    wmem_allocator_t *pool;
    const char *text;
    const jsmntok_t *next, *end;
    const char *error;
} builder_t;

static const char *
token_text(builder_t *builder, const jsmntok_t *token)
{
    char *text = wmem_strndup(builder->pool, builder->text + token->start, (size_t)(token->end - token->start));

    /* An escape that cannot be resolved, such as half a surrogate pair, stays as it was written. */
    if (strchr(text, '\\')) {
        char *decoded = wmem_strdup(builder->pool, text);

        if (json_decode_string_inplace(decoded))
            return text_from_utf8(builder->pool, (const uint8_t *)decoded, strlen(decoded));
    }
    return text;
}

static json_node_t *
fail(builder_t *builder, const char *error)
{
    builder->error = error;
    return NULL;
}

static json_node_t *
build(builder_t *builder, int depth) // NOLINT(misc-no-recursion): JSON_MAX_DEPTH bounds it
{
    if (depth > JSON_MAX_DEPTH)
        return fail(builder, "its JSON is nested more than 32 levels deep");
    if (builder->next == builder->end)
        return fail(builder, not_json);

    const jsmntok_t *token = builder->next++;
    json_node_t *node = wmem_new0(builder->pool, json_node_t);
    node->start = token->start;
    node->end = token->end;
    if (token->type != JSMN_OBJECT && token->type != JSMN_ARRAY) {
        node->kind = token->type == JSMN_STRING ? JSON_KIND_STRING : JSON_KIND_LITERAL;
        node->text = token_text(builder, token);
        return token->size == 0 ? node : fail(builder, not_json);
    }

    node->kind = token->type == JSMN_OBJECT ? JSON_KIND_OBJECT : JSON_KIND_ARRAY;
    json_node_t **link = &node->children;
    for (int i = 0; i < token->size; i++, link = &(*link)->next) {
        const char *key = NULL;

        if (node->kind == JSON_KIND_OBJECT) {
            if (builder->next == builder->end || builder->next->type != JSMN_STRING || builder->next->size != 1)
                return fail(builder, not_json);
            key = token_text(builder, builder->next++);
        }
        *link = build(builder, depth + 1);
        if (!*link)
            return NULL;
        (*link)->key = key;
    }
    return node;
}

const json_node_t *
json_read(wmem_allocator_t *pool, const char *text, const char **error)
{
    /* json_validate() has room for a few tokens only, so count them first. */
    int count = json_parse(text, NULL, 0);
    builder_t builder = { .pool = pool, .text = text, .error = not_json };
    const json_node_t *root = NULL;

    if (count > 0) {
        jsmntok_t *tokens = g_new0(jsmntok_t, count);

        builder.next = tokens;
        builder.end = tokens + count;
        if (json_parse(text, tokens, (unsigned)count) == count)
            root = build(&builder, 1);
        if (root && (root->text || builder.next != builder.end))
            root = NULL;
        g_free(tokens);
    }
    if (!root && error)
        *error = builder.error;
    return root;
}

const json_node_t *
json_member(const json_node_t *object, const char *key)
{
    for (const json_node_t *member = object ? object->children : NULL; member; member = member->next) {
        if (g_strcmp0(member->key, key) == 0)
            return member;
    }
    return NULL;
}

const char *
json_member_text(const json_node_t *object, const char *key)
{
    const json_node_t *member = json_member(object, key);

    return member ? member->text : NULL;
}

bool
json_number(const json_node_t *node, double *value)
{
    if (!node || !node->text)
        return false;

    char *end;
    double number = g_ascii_strtod(node->text, &end);
    if (end == node->text || *end || !isfinite(number))
        return false;
    *value = number;
    return true;
}
