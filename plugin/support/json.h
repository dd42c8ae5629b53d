/* A tree of JSON values, built from Wireshark's tokens.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "compat.h"

enum {
    JSON_MAX_DEPTH = 32
};

typedef enum {
    JSON_KIND_OBJECT,
    JSON_KIND_ARRAY,
    JSON_KIND_STRING,
    JSON_KIND_LITERAL, /* a number, true, false or null */
} json_kind_t;

typedef struct json_node {
    json_kind_t kind;
    const char *key;  /* NULL unless the parent is an object */
    const char *text; /* valid UTF-8 with escapes resolved; NULL in an object or array */
    int start, end;   /* in the source, without a string's quotes */
    struct json_node *children, *next;
} json_node_t;

/* Reads UTF-8 that holds one object or array. On failure it returns NULL, and `error`, unless NULL, gets a
 * cause that quotes nothing of the text. */
const json_node_t *json_read(wmem_allocator_t *pool, const char *text, const char **error);

/* These accept NULL, so that calls can be chained. */
const json_node_t *json_member(const json_node_t *object, const char *key);
const char *json_member_text(const json_node_t *object, const char *key);

/* Vendors write numbers as strings too. Leaves `value` alone on failure. */
bool json_number(const json_node_t *node, double *value);
/* The bounds must lie within 2^53 of 0. */
bool json_integer(const json_node_t *node, int64_t min, int64_t max, int64_t *value);

static inline const json_node_t *
json_first(const json_node_t *node)
{
    return node ? node->children : NULL;
}
