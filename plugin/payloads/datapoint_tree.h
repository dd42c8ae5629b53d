/* Shows one datapoint in the fields that all dialects share, and hands it to the analysis.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"
#include "schema/definition.h"

typedef struct dp_item {
    dp_value_t value;
    const struct dp_item *parent; /* the struct that it is a member of, or NULL */
    int id_width;                 /* 0 where the wire has no id, type and length */

    /* Set by datapoint_open() */
    int depth; /* 0 at the top */
    bool has_value;
    const dp_def_t *def; /* or NULL; its type may not be the wire's */
    bool needs_def;      /* a file claims to list all that can occur here */
    payload_group_t group;
    wmem_strbuf_t *outer_summary;
} dp_item_t;

/* With the cursor at the datapoint's start; needs its id, type and length. Does not move the cursor. */
void datapoint_open(payload_t *payload, dp_item_t *item);

/* With the cursor at the value, unless it is malformed. Does not move the cursor. */
void datapoint_add_value(payload_t *payload, dp_item_t *item);

/* With the cursor past the value, and past a struct's members. */
void datapoint_close(payload_t *payload, dp_item_t *item);

void datapoint_tree_register(int proto);
