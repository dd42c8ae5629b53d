/* Offers a packet's datapoints as a filter in its right-click menu.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/datapoint_filter.h"

#include <epan/conversation_filter.h>
#include <epan/proto_data.h>

enum {
    IDS_KEY = 0x6470
};

static int proto_mculink = -1;

/* The GUI keeps the selected packet's pool for as long as it shows the tree. */
static wmem_list_t *
ids_of(packet_info *pinfo)
{
    return p_get_proto_data(pinfo->pool, pinfo, proto_mculink, IDS_KEY);
}

void
datapoint_filter_add(packet_info *pinfo, uint16_t id)
{
    if (!ids_of(pinfo))
        p_add_proto_data(pinfo->pool, pinfo, proto_mculink, IDS_KEY, wmem_list_new(pinfo->pool));
    wmem_list_append(ids_of(pinfo), GUINT_TO_POINTER(id));
}

static compat_filter_valid_t
has_datapoints(COMPAT_FILTER_PARAMETERS)
{
    return ids_of(pinfo) != NULL;
}

static void
append_id(void *id, void *data)
{
    GString *filter = data;

    g_string_append_printf(filter, "%smculink.dp.id == %u", filter->len ? " || " : "", GPOINTER_TO_UINT(id));
}

static char *
build_filter(COMPAT_FILTER_PARAMETERS)
{
    GString *filter = g_string_new("");

    if (ids_of(pinfo))
        wmem_list_foreach(ids_of(pinfo), append_id, filter);
    return g_string_free(filter, FALSE);
}

void
datapoint_filter_register(int proto)
{
    proto_mculink = proto;
    compat_register_conversation_filter("mculink", "mculink datapoint", has_datapoints, build_filter);
}
