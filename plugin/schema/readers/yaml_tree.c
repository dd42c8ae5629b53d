/* Reads YAML into the same tree as JSON.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/readers/yaml_tree.h"

#include <yaml.h>

/* A mapping or a list that is being filled. */
typedef struct {
    json_node_t **link; /* where its next child goes */
    bool is_mapping;
    const char *key; /* that waits for its value */
} level_t;

typedef struct {
    wmem_allocator_t *pool;
    level_t levels[JSON_MAX_DEPTH + 1]; /* the first holds the root */
    int depth;
} builder_t;

static const char *
scalar_text(wmem_allocator_t *pool, const yaml_event_t *event)
{
    const char *text = (const char *)event->data.scalar.value;
    bool is_null = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE && (!*text || g_str_equal(text, "~"));

    return is_null ? "null" : wmem_memdup(pool, text, event->data.scalar.length + 1);
}

/* Returns NULL, or why the event cannot be used. */
static const char *
add_node(builder_t *builder, const yaml_event_t *event)
{
    level_t *level = &builder->levels[builder->depth];
    const char *text = event->type == YAML_SCALAR_EVENT ? scalar_text(builder->pool, event) : NULL;

    if (level->is_mapping && !level->key) {
        level->key = text;
        return text ? NULL : "a key is not plain text";
    }

    json_node_t *node = wmem_new(builder->pool, json_node_t);
    *node = (json_node_t){ .key = g_steal_pointer(&level->key), .text = text };
    *level->link = node;
    level->link = &node->next;
    if (text) {
        node->kind = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE ? JSON_KIND_LITERAL : JSON_KIND_STRING;
        return NULL;
    }
    if (builder->depth == JSON_MAX_DEPTH)
        return "it is nested more than 32 levels deep";
    node->kind = event->type == YAML_MAPPING_START_EVENT ? JSON_KIND_OBJECT : JSON_KIND_ARRAY;
    builder->levels[++builder->depth] = (level_t){ &node->children, .is_mapping = node->kind == JSON_KIND_OBJECT };
    return NULL;
}

static const char *
add_event(builder_t *builder, const yaml_event_t *event)
{
    switch (event->type) {
    case YAML_SCALAR_EVENT:
    case YAML_MAPPING_START_EVENT:
    case YAML_SEQUENCE_START_EVENT:
        return add_node(builder, event);
    case YAML_MAPPING_END_EVENT:
    case YAML_SEQUENCE_END_EVENT:
        builder->depth = MAX(builder->depth - 1, 0);
        return NULL;
    case YAML_ALIAS_EVENT: /* a few lines of them can stand for billions of nodes */
        return "aliases are not read, so write the value out";
    default:
        return NULL;
    }
}

const json_node_t *
yaml_tree_read(wmem_allocator_t *pool, const char *text, wmem_allocator_t *error_pool, const char **error)
{
    json_node_t *root = NULL;
    builder_t builder = { .pool = pool, .levels[0].link = &root };
    const char *problem = NULL;
    size_t line = 0;
    yaml_parser_t parser;
    yaml_event_t event;

    yaml_parser_initialize(&parser);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text, strlen(text));
    for (bool is_over = false; !is_over && !problem;) {
        if (!yaml_parser_parse(&parser, &event)) {
            problem = parser.problem ? parser.problem : "it is too large";
            line = parser.problem_mark.line;
            break;
        }
        problem = add_event(&builder, &event);
        line = event.start_mark.line;
        is_over = event.type == YAML_DOCUMENT_END_EVENT || event.type == YAML_STREAM_END_EVENT;
        yaml_event_delete(&event);
    }
    /* For a forbidden character, libyaml gives only an offset. */
    for (size_t i = 0; parser.error == YAML_READER_ERROR && i < parser.problem_offset && text[i]; i++)
        line += text[i] == '\n';
    if (problem)
        *error = wmem_strdup_printf(error_pool, "its YAML cannot be read at line %" PRIu64 ": %s", (uint64_t)line + 1,
                                    problem);
    yaml_parser_delete(&parser);
    return problem ? NULL : root;
}
