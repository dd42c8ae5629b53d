/* Shows a record of any kind: its top item, its columns and its findings.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "display/record_tree.h"

#include <wsutil/utf8_entities.h>

#include "display/frame_tree.h"
#include "display/stream_tree.h"
#include "display/transfer_tree.h"
#include "payloads/payloads.h"

enum {
    INFO_BYTES = 1000, /* of one record */
    INFO_RECORDS = 4,  /* more would overflow the column, whose own cut can split a character */
    TITLE_BYTES = 160,
};

static int proto_mculink = -1;
static int hf_sender = -1;
static int hf_marker = -1;
static int hf_request_in = -1;
static int hf_response_in = -1;
static int hf_response_time = -1;
static int ett_record = -1;

static const struct {
    const char *value, *address;
} senders[SENDER_COUNT] = {
    [SENDER_UNKNOWN] = { "unknown", "Unknown" },
    [SENDER_MCU] = { "mcu", "MCU" },
    [SENDER_MODULE] = { "module", "Module" },
};

static void
set_named_address(address *to, const char *name)
{
    set_address(to, AT_STRINGZ, (int)strlen(name) + 1, name);
}

static void
show_sender(const packet_view_t *packet, const view_t *view)
{
    /* A marker has to be written on some wire, but it is the user who speaks. */
    bool is_lone_marker = record_marker(view->record) && view->record->kind == RECORD_EVENT;
    sender_t sender = is_lone_marker ? SENDER_UNKNOWN : view->record->sender;

    if (proto_field_is_referenced(view->tree, hf_sender))
        generated(proto_tree_add_string(view->tree, hf_sender, view->tvb, 0, 0, senders[sender].value));
    if (!packet->has_addresses && (packet->records_shown == 0 || sender != SENDER_UNKNOWN)) {
        set_named_address(&view->pinfo->src, senders[sender].address);
        set_named_address(&view->pinfo->dst, senders[sender_opposite(sender)].address);
        /* The flow graph takes either pair, as the user chooses. */
        copy_address_shallow(&view->pinfo->net_src, &view->pinfo->src);
        copy_address_shallow(&view->pinfo->net_dst, &view->pinfo->dst);
    }
}

static void
show_marker(const view_t *view)
{
    const char *marker = record_marker(view->record);

    if (!marker)
        return;
    generated(text_add_item(view->tree, hf_marker, view->tvb, 0, 0, marker));
    view_append_info(view, view->info->len > 0 ? " [Marker: %s]" : "Marker: %s",
                     text_escaped(view->pinfo->pool, marker));
}

static void
show_pairing(const view_t *view)
{
    const frame_record_t *record = view->record;

    if (record->response && !record_was_dropped(record->response))
        generated(proto_tree_add_uint(view->tree, hf_response_in, view->tvb, 0, 0, record->response->number));
    if (!record->request)
        return;

    if (!record_was_dropped(record->request))
        generated(proto_tree_add_uint(view->tree, hf_request_in, view->tvb, 0, 0, record->request->number));
    if (record_has_response_time(record) && proto_field_is_referenced(view->tree, hf_response_time)) {
        nstime_t time = nstime_from_ns(record->time_ns - record->request->time_ns);

        generated(proto_tree_add_time(view->tree, hf_response_time, view->tvb, 0, 0, &time));
    }
}

static void
show_findings(const view_t *view)
{
    for (const finding_t *finding = record_findings(view->record); finding; finding = finding->next) {
        if (finding->in_payload || (finding->about_earlier && PINFO_FD_VISITED(view->pinfo)))
            continue;
        fault_show(view->pinfo, view->item, finding->fault, finding->text);
        /* The Info column says so already where the command is unknown or the record is an event. */
        if (!finding->about_earlier && finding->fault != FAULT_UNKNOWN_COMMAND && view->record->kind != RECORD_EVENT)
            view_append_info(view, " [%s]", fault_infos[finding->fault].summary);
    }
}

static void
show_info(const packet_view_t *packet, const view_t *view)
{
    column_info *columns = view->pinfo->cinfo;
    sender_t sender = view->record->sender;

    if (packet->root && PTREE_DATA(packet->root)->visible)
        proto_item_append_text(view->item, ", %s", text_clipped(view->pinfo->pool, view->info->str, TITLE_BYTES));
    if (view->record->state)
        col_set_str(columns, COL_PROTOCOL, view->record->state->dialect->title);
    if (packet->has_addresses && packet->records_shown == 0 && sender != SENDER_UNKNOWN)
        col_append_fstr(columns, COL_INFO, "%s " UTF8_RIGHTWARDS_ARROW " %s  ", senders[sender].address,
                        senders[sender_opposite(sender)].address);
    if (packet->records_shown > 0 && packet->records_shown <= INFO_RECORDS)
        col_append_str(columns, COL_INFO, " | ");
    if (packet->records_shown < INFO_RECORDS)
        col_append_str(columns, COL_INFO, text_clipped(view->pinfo->pool, view->info->str, INFO_BYTES));
    else if (packet->records_shown == INFO_RECORDS)
        col_append_str(columns, COL_INFO, UTF8_HORIZONTAL_ELLIPSIS);
}

void
record_show(packet_view_t *packet, const frame_record_t *record)
{
    packet_info *pinfo = packet->pinfo;
    view_t view = { .record = record, .pinfo = pinfo, .tvb = stream_record_bytes(packet->tvb, pinfo, record) };

    view.item = proto_tree_add_item(packet->root, proto_mculink, view.tvb, 0, record->length, ENC_NA);
    view.tree = proto_item_add_subtree(view.item, ett_record);
    if (pinfo->cinfo || (packet->root && PTREE_DATA(packet->root)->visible))
        view.info = text_new_line(pinfo->pool);

    show_sender(packet, &view);
    stream_show_fragments(&view);
    if (record_has_header(record))
        frame_show(&view);
    else
        stream_show(&view);
    show_pairing(&view);
    transfer_show(&view);
    show_findings(&view);
    show_marker(&view);
    if (view.info)
        show_info(packet, &view);
}

void
display_register(int proto)
{
    static hf_register_info hf[] = {
        { &hf_sender, { "Sender", "mculink.sender", FT_STRING, BASE_NONE, NULL, 0, "mcu, module or unknown", HFILL } },
        { &hf_marker,
          { "Marker", "mculink.marker", FT_STRING, BASE_NONE, NULL, 0,
            "The user's own words: a live marker, or a note in an imported file", HFILL } },
        { &hf_request_in,
          { "Request in", "mculink.request_in", FT_FRAMENUM, BASE_NONE, FRAMENUM_TYPE(FT_FRAMENUM_REQUEST), 0, NULL,
            HFILL } },
        { &hf_response_in,
          { "Response in", "mculink.response_in", FT_FRAMENUM, BASE_NONE, FRAMENUM_TYPE(FT_FRAMENUM_RESPONSE), 0, NULL,
            HFILL } },
        { &hf_response_time,
          { "Response time", "mculink.response_time", FT_RELATIVE_TIME, BASE_NONE, NULL, 0, NULL, HFILL } },
    };
    static int *ett[] = { &ett_record };

    proto_mculink = proto;
    proto_register_field_array(proto, hf, array_length(hf));
    proto_register_subtree_array(ett, array_length(ett));
    decoder_table_register(proto, &frame_tree_table);
    decoder_table_register(proto, &stream_tree_table);
    decoder_table_register(proto, &transfer_tree_table);
}
