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
    const dp_def_t *def;       /* or NULL; its type may not be the wire's */
    bool needs_def;            /* a file claims to list all that can occur here */
    bool may_be_unlisted;      /* but users wrote it, and may have left some out */
    const dp_sample_t *sample; /* its place in its history; NULL on the first pass, in a member, and if malformed */
    payload_group_t group;
    proto_item *row; /* the one that the user sees, if the tree is wanted in full */
    wmem_strbuf_t *outer_summary;
    size_t outer_summary_start;
} dp_item_t;

/* The definition, if its type agrees with the wire's. */
static inline const dp_def_t *
datapoint_agreed(const dp_item_t *item)
{
    return item->def && dp_def_accepts(item->def, item->value.type) ? item->def : NULL;
}

/* For a field that only repeats another row. It can still be filtered. */
static inline void
datapoint_hide(const payload_t *payload, proto_item *item)
{
    /* Wireshark hands back the parent in place of an item that no filter needs. */
    if (item != payload->tree)
        proto_item_set_hidden(item);
}
