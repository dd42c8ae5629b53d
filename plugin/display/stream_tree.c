/* Shows what a wire carries besides whole frames, and how frames span packets.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "display/stream_tree.h"

#include <epan/reassemble.h>

#include "payloads/payload.h"

static int hf_noise = -1;
static int hf_unfinished = -1;
static int hf_late_escape = -1;
static int hf_event = -1;
static int hf_fragments = -1;
static int hf_fragment = -1;
static int hf_fragment_count = -1;
static int hf_reassembled_in = -1;
static int hf_reassembled_length = -1;
static int hf_wake_up = -1;
static int ett_fragments = -1;
static int ett_fragment = -1;

tvbuff_t *
stream_record_bytes(tvbuff_t *packet, packet_info *pinfo, const frame_record_t *record)
{
    if (record->extras && record->extras->joined) {
        tvbuff_t *joined = tvb_new_child_real_data(packet, record->extras->joined, record->length, record->length);

        add_new_data_source(pinfo, joined, "Reassembled frame");
        return joined;
    }
    if (record->length == tvb_reported_length(packet))
        return packet;
    return tvb_new_subset_length(packet, (int)record->offset, record->length);
}

/* The framer does the joining, as only it knows where a frame ends. Wireshark draws the result. */
void
stream_show_fragments(const view_t *view)
{
    /* A byte stream has no overlaps or errors, so their fields are never used. */
    static const fragment_items items = { .ett_fragment = &ett_fragment,
                                          .ett_fragments = &ett_fragments,
                                          .hf_fragments = &hf_fragments,
                                          .hf_fragment = &hf_fragment,
                                          .hf_fragment_count = &hf_fragment_count,
                                          .hf_reassembled_length = &hf_reassembled_length,
                                          .tag = "Fragments" };
    const record_extras_t *extras = view->record->extras;

    if (!extras || !extras->joined)
        return;

    fragment_item *list = wmem_alloc0_array(view->pinfo->pool, fragment_item, extras->fragment_count);
    for (uint32_t i = 0, offset = 0; i < extras->fragment_count; offset += list[i++].len) {
        list[i].next = i + 1 < extras->fragment_count ? &list[i + 1] : NULL;
        list[i].frame = extras->fragments[i].frame;
        list[i].offset = offset;
        list[i].len = extras->fragments[i].length;
    }

    fragment_head head = { .next = list };
    proto_item *item;
    show_fragment_tree(&head, &items, view->tree, view->pinfo, view->tvb, &item);
}

void
stream_show(const view_t *view)
{
    static const struct {
        const int *hf;
        const char *name;
        fault_t fault;
        const char *fault_text; /* NULL for no fault */
    } kinds[] = {
        [RECORD_DISABLED] = { &hf_undecoded, .name = "Frame of a disabled dialect" },
        [RECORD_ABANDONED] = { &hf_noise, "Abandoned frame", FAULT_ABANDONED, "The frame's checksum never came" },
        [RECORD_NOISE] = { &hf_noise, "Noise", FAULT_NOISE, "Bytes outside any frame" },
        [RECORD_LATE_ESCAPE] = { &hf_late_escape, .name = "Escape of the last frame's checksum" },
        [RECORD_WAKE_UP] = { &hf_wake_up, .name = "Wake-up zeros" },
        [RECORD_UNFINISHED] = { &hf_unfinished, .name = "Unfinished frame" },
    };
    const frame_record_t *record = view->record;
    const frame_record_t *whole = record->extras ? record->extras->reassembled_in : NULL;

    if (record->kind == RECORD_EVENT || !kinds[record->kind].hf) {
        if (!record->extras || !record->extras->event)
            return;
        view_append_info_str(view, record->extras->event);
        generated(proto_tree_add_string(view->tree, hf_event, view->tvb, 0, 0, record->extras->event));
        return;
    }

    proto_item *item = proto_tree_add_item(view->tree, *kinds[record->kind].hf, view->tvb, 0, record->length, ENC_NA);
    view_append_info(view, "%s: %u byte%s", kinds[record->kind].name, record->length,
                     plurality(record->length, "", "s"));
    if (kinds[record->kind].fault_text)
        fault_show(view->pinfo, item, kinds[record->kind].fault, kinds[record->kind].fault_text);
    if (whole) {
        generated(proto_tree_add_uint(view->tree, hf_reassembled_in, view->tvb, 0, 0, whole->number));
        view_append_info(view, " [Reassembled in %u]", whole->number);
    }
}

static hf_register_info fields[] = {
    { &hf_noise, { "Noise", "mculink.noise", FT_BYTES, BASE_NONE, NULL, 0, "Bytes outside any frame", HFILL } },
    { &hf_unfinished,
      { "Unfinished frame", "mculink.unfinished", FT_BYTES, BASE_NONE, NULL, 0, "Bytes that wait for a later packet",
        HFILL } },
    { &hf_late_escape,
      { "Escape", "mculink.late_escape", FT_BYTES, BASE_NONE, NULL, 0,
        "The last byte of the frame in the packet before", HFILL } },
    { &hf_event,
      { "Event", "mculink.event", FT_STRING, BASE_NONE, NULL, 0, "Something that happened to the capture", HFILL } },
    { &hf_fragments, { "Fragments", "mculink.fragments", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_fragment, { "Fragment", "mculink.fragment", FT_FRAMENUM, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_fragment_count, { "Fragment count", "mculink.fragment.count", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_reassembled_in,
      { "Reassembled in", "mculink.reassembled_in", FT_FRAMENUM, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_reassembled_length,
      { "Reassembled length", "mculink.reassembled_length", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_wake_up,
      { "Wake-up zeros", "mculink.wake_up", FT_BYTES, BASE_NONE, NULL, 0,
        "A Zigbee lock module sends these before its wake frame", HFILL } },
};

const decoder_table_t stream_tree_table = { REGISTERS(fields), SUBTREES(&ett_fragments, &ett_fragment) };
