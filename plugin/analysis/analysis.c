/* The first pass: a packet goes through its carrier and its wire's stream, and each record to the sessions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/analysis.h"

#include "analysis/options.h"
#include "analysis/session.h"
#include "analysis/store.h"
#include "analysis/stream/stream.h"
#include "carriers/carrier.h"

analysis_options_t analysis_options = { .reply_ms = 3000, .cloud_reply_ms = 6000 };

void
analysis_register(void)
{
    register_cleanup_routine(links_close);
    register_cleanup_routine(store_close);
}

wire_facts_t
analysis_wire_facts(const frame_record_t *record)
{
    return link_wire_of(record)->facts;
}

void
analyse_packet(tvbuff_t *tvb, packet_info *pinfo, const void *data, const dialect_t *hint)
{
    const carrier_t *carrier = carrier_of(pinfo);
    chunk_t chunk = { .length = tvb_captured_length(tvb) };

    chunk.bytes = chunk.length > 0 ? tvb_get_ptr(tvb, 0, (int)chunk.length) : NULL;
    carrier->read(pinfo, data, &chunk);
    if (chunk.length < tvb_reported_length(tvb))
        chunk.marks |= MARK_BREAK | MARK_CUT;

    wire_t *wire = link_find_wire(&chunk);
    if (wire->fed == 0 && carrier->describe_wire)
        wire->facts = carrier->describe_wire(pinfo);
    if (chunk.has_position && wire->fed > 0 && chunk.position != wire->next_position) {
        chunk.marks |= MARK_BYTES_LOST;
        chunk.note = "a segment was lost or came out of order";
    }
    wire->has_positions = chunk.has_position;
    wire->next_position = chunk.position + tvb_reported_length(tvb);
    wire->hint = hint;
    store_begin_packet(pinfo);
    stream_add_chunk(wire, &chunk, pinfo, sessions_add_record);
}
