/* What the readers of all formats share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "schema/definition.h"
#include "support/json.h"

typedef struct {
    wmem_allocator_t *pool;    /* for the results */
    wmem_allocator_t *scratch; /* for the JSON */
    wmem_array_t *products;    /* of product_def_t */
    unsigned entries;          /* datapoints and labels so far */
    const char *error;         /* spoils the whole file; it quotes nothing of it */
    const char *warning;       /* the first thing that was left out of a file that is used */
    const char *why_empty;     /* the cause to give if the file yields no product */
} reader_t;

/* The node itself, or the JSON that it holds as a string. May be NULL. */
const json_node_t *reader_unquote(reader_t *reader, const json_node_t *node);

/* A member's text, fit for a label; NULL if it is absent, blank or null. */
const char *reader_text(reader_t *reader, const json_node_t *object, const char *key);

/* Starts a definition. Returns false if `id` is none, or the file has too many. */
bool reader_begin(reader_t *reader, const json_node_t *id, dp_def_t *def);

/* Reads "min", "max", "step" and "unit". */
void reader_bounds(reader_t *reader, const json_node_t *spec, dp_def_t *def);

/* Tells the user what was left out. `predicate` follows "datapoint 7 ". */
void reader_warn(reader_t *reader, uint16_t id, const char *predicate);

/* Leaves the datapoint unscaled, and warns that its scale is not what is `wanted`. */
void reader_refuse_scale(reader_t *reader, dp_def_t *def, const char *wanted);

/* `number` is a number, "true" or "false". `labels` is an array of dp_label_t, which `def` comes to point into. */
void reader_label(reader_t *reader, dp_def_t *def, wmem_array_t *labels, const char *number, const char *text);
/* From a list, in which the index is the number. */
void reader_listed_labels(reader_t *reader, const json_node_t *list, dp_def_t *def);

wmem_array_t *reader_new_defs(reader_t *reader);
/* Drops a product without datapoints. */
void reader_add_product(reader_t *reader, const char *id, packing_t packing, wmem_array_t *defs);
