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

static proto_item *
add_bytes(const view_t *view, int hf, const char *what)
{
    unsigned length = view->record->length;

    view_append_info(view, "%s: %u byte%s", what, length, plurality(length, "", "s"));
    return proto_tree_add_item(view->tree, hf, view->tvb, 0, (int)length, ENC_NA);
}

void
stream_show_noise(view_t *view)
{
    fault_show(view->pinfo, add_bytes(view, hf_noise, "Noise"), FAULT_NOISE, fault_infos[FAULT_NOISE].summary);
}

void
stream_show_disabled(view_t *view)
{
    add_bytes(view, hf_undecoded, "Frame of a disabled dialect");
}

void
stream_show_abandoned(view_t *view)
{
    fault_show(view->pinfo, add_bytes(view, hf_noise, "Abandoned frame"), FAULT_ABANDONED,
               "The frame's checksum never came");
}

void
stream_show_unfinished(view_t *view)
{
    const frame_record_t *whole = view->record->extras ? view->record->extras->reassembled_in : NULL;

    add_bytes(view, hf_unfinished, "Unfinished frame");
    if (!whole)
        return;
    generated(proto_tree_add_uint(view->tree, hf_reassembled_in, view->tvb, 0, 0, whole->number));
    view_append_info(view, " [Reassembled in %u]", whole->number);
}

void
stream_show_late_escape(view_t *view)
{
    add_bytes(view, hf_late_escape, "Escape of the last frame's checksum");
}

void
stream_show_event(view_t *view)
{
    const char *event = view->record->extras->event;

    view_append_info(view, "%s", event);
    generated(proto_tree_add_string(view->tree, hf_event, view->tvb, 0, 0, event));
}

void
stream_tree_register(int proto)
{
    static hf_register_info hf[] = {
        { &hf_noise, { "Noise", "mculink.noise", FT_BYTES, BASE_NONE, NULL, 0, "Bytes outside any frame", HFILL } },
        { &hf_unfinished,
          { "Unfinished frame", "mculink.unfinished", FT_BYTES, BASE_NONE, NULL, 0,
            "Bytes that wait for a later packet", HFILL } },
        { &hf_late_escape,
          { "Escape", "mculink.late_escape", FT_BYTES, BASE_NONE, NULL, 0,
            "The last byte of the frame in the packet before", HFILL } },
        { &hf_event,
          { "Event", "mculink.event", FT_STRING, BASE_NONE, NULL, 0, "Something that happened to the capture",
            HFILL } },
        { &hf_fragments, { "Fragments", "mculink.fragments", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &hf_fragment, { "Fragment", "mculink.fragment", FT_FRAMENUM, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &hf_fragment_count,
          { "Fragment count", "mculink.fragment.count", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL } },
        { &hf_reassembled_in,
          { "Reassembled in", "mculink.reassembled_in", FT_FRAMENUM, BASE_NONE, NULL, 0, NULL, HFILL } },
        { &hf_reassembled_length,
          { "Reassembled length", "mculink.reassembled_length", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL } },
    };
    static int *ett[] = { &ett_fragments, &ett_fragment };

    proto_register_field_array(proto, hf, array_length(hf));
    proto_register_subtree_array(ett, array_length(ett));
}
