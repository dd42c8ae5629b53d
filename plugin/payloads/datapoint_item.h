/* A datapoint while it is being read and shown.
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
