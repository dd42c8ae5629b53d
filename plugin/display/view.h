/* What display code has to work with: one record, and where to show it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/record.h"
#include "support/text.h"

typedef struct {
    const frame_record_t *record;
    packet_info *pinfo;
    tvbuff_t *tvb;       /* the record's bytes */
    proto_item *item;    /* the record's top item */
    proto_tree *tree;    /* beneath it */
    wmem_strbuf_t *info; /* its text in the Info column; NULL if nobody will read it, or any label */
} view_t;

static inline proto_item *
generated(proto_item *item)
{
    proto_item_set_generated(item);
    return item;
}

#define view_append_info(view, ...) ((view)->info ? wmem_strbuf_append_printf((view)->info, __VA_ARGS__) : (void)0)

static inline void
view_append_info_str(const view_t *view, const char *text)
{
    if (view->info)
        text_append(view->info, text);
}
