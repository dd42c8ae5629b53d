/* A tree of JSON values, built from Wireshark's tokens.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "support/json.h"

#include <math.h>
#include <wsutil/wsjson.h>

#include "support/text.h"

/* Wireshark's parser takes quadratic time in a list's length, so longer text goes to it in pieces. */
enum {
    PIECE_BYTES = 512
};

static const char not_json[] = "it is not valid JSON";
static const char too_deep[] = "its JSON is nested more than 32 levels deep";

typedef struct {
    int start, end;
} span_t;

typedef struct {
    wmem_allocator_t *pool;
    const char *text;
    int piece_start; /* tokens count from here */
    jsmntok_t *tokens;
    const jsmntok_t *next, *end;
    const char *error;
} builder_t;

static const char *
token_text(builder_t *builder, const jsmntok_t *token)
{
    char *text = wmem_strndup(builder->pool, builder->text + builder->piece_start + token->start,
                              (size_t)(token->end - token->start));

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
        return fail(builder, too_deep);
    if (builder->next == builder->end)
        return fail(builder, not_json);

    const jsmntok_t *token = builder->next++;
    json_node_t *node = wmem_new0(builder->pool, json_node_t);
    node->start = builder->piece_start + token->start;
    node->end = builder->piece_start + token->end;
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

static json_node_t *
read_piece(builder_t *builder, span_t span, int depth)
{
    /* The parser wants something after a number. */
    g_autofree char *bare = g_strndup(builder->text + span.start, (size_t)(span.end - span.start));
    g_autofree char *piece = g_strconcat(bare, " ", NULL);
    /* json_validate() has room for a few tokens only, so count them first. */
    int count = json_parse(piece, NULL, 0);

    if (count <= 0 || count > PIECE_BYTES)
        return fail(builder, not_json);

    jsmntok_t *tokens = builder->tokens;
    if (json_parse(piece, tokens, (unsigned)count) != count)
        return fail(builder, not_json);
    builder->piece_start = span.start;
    builder->next = tokens;
    builder->end = tokens + count;

    json_node_t *node = build(builder, depth);
    return node && builder->next != builder->end ? fail(builder, not_json) : node;
}

/* The first `separator` outside strings and brackets, or the span's end. */
static int
find_separator(const char *text, span_t span, char separator)
{
    bool in_string = false;

    for (int at = span.start, level = 0; at < span.end; at++) {
        char c = text[at];

        if (c == '"')
            in_string = !in_string;
        else if (in_string)
            at += c == '\\';
        else if (c == separator && level == 0)
            return at;
        else
            level += (c == '[' || c == '{') - (c == ']' || c == '}');
    }
    return span.end;
}

static span_t
trimmed(const char *text, span_t span)
{
    while (span.start < span.end && g_ascii_isspace(text[span.start]))
        span.start++;
    while (span.start < span.end && g_ascii_isspace(text[span.end - 1]))
        span.end--;
    return span;
}

// NOLINTBEGIN(misc-no-recursion): JSON_MAX_DEPTH bounds it
static json_node_t *read_value(builder_t *builder, span_t span, int depth);

static json_node_t *
read_member(builder_t *builder, span_t span, int depth)
{
    int colon = find_separator(builder->text, span, ':');
    const json_node_t *key = read_piece(builder, (span_t){ span.start, colon }, 1);

    if (colon == span.end || !key || key->kind != JSON_KIND_STRING)
        return fail(builder, not_json);

    json_node_t *value = read_value(builder, (span_t){ colon + 1, span.end }, depth);
    if (value)
        value->key = key->text;
    return value;
}

static json_node_t *
read_children(builder_t *builder, json_node_t *node, int depth)
{
    json_node_t **link = &node->children;

    for (span_t rest = { node->start + 1, node->end - 1 }; rest.start < rest.end;) {
        int comma = find_separator(builder->text, rest, ',');
        span_t child = trimmed(builder->text, (span_t){ rest.start, comma });

        rest.start = comma + 1;
        if (child.start == child.end) /* the parser forgives a spare comma too */
            continue;
        *link = (node->kind == JSON_KIND_OBJECT ? read_member : read_value)(builder, child, depth + 1);
        if (!*link)
            return NULL;
        link = &(*link)->next;
    }
    return node;
}

static json_node_t *
read_value(builder_t *builder, span_t span, int depth)
{
    span = trimmed(builder->text, span);

    char opener = builder->text[span.start];
    if (span.end - span.start <= PIECE_BYTES || (opener != '{' && opener != '['))
        return read_piece(builder, span, depth);
    if (depth > JSON_MAX_DEPTH)
        return fail(builder, too_deep);
    if (builder->text[span.end - 1] != (opener == '{' ? '}' : ']'))
        return fail(builder, not_json);

    json_node_t *node = wmem_new(builder->pool, json_node_t);
    *node = (json_node_t){ .kind = opener == '{' ? JSON_KIND_OBJECT : JSON_KIND_ARRAY,
                           .start = span.start,
                           .end = span.end };
    return read_children(builder, node, depth);
}
// NOLINTEND(misc-no-recursion)

const json_node_t *
json_read(wmem_allocator_t *pool, const char *text, const char **error)
{
    jsmntok_t tokens[PIECE_BYTES];
    builder_t builder = { .pool = pool, .text = text, .tokens = tokens, .error = not_json };
    const json_node_t *root = read_value(&builder, (span_t){ 0, (int)strlen(text) }, 1);

    if (root && !root->text)
        return root;
    if (error)
        *error = builder.error;
    return NULL;
}

const json_node_t *
json_member(const json_node_t *object, const char *key)
{
    for (const json_node_t *member = object ? object->children : NULL; member; member = member->next) {
        /* Most keys differ in their first letter, and a folder of definitions makes a million of these tests. */
        if (member->key && member->key[0] == key[0] && strcmp(member->key, key) == 0)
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

bool
json_integer(const json_node_t *node, int64_t min, int64_t max, int64_t *value)
{
    double number;

    if (!json_number(node, &number) || number != floor(number) || number < (double)min || number > (double)max)
        return false;
    *value = (int64_t)number;
    return true;
}
