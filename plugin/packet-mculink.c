/* The plugin's entry points, and the walk over a packet's frames.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/analysis.h"
#include "analysis/store.h"
#include "carriers/carrier.h"
#include "dialects/catalogue.h"
#include "dialects/dialects.h"
#include "display/record_tree.h"
#include "payloads/payloads.h"
#include "preferences.h"
#include "reports/export.h"
#include "reports/reports.h"
#include "schema/schema.h"

#include <epan/exceptions.h>
#include <epan/show_exception.h>
#include <epan/tap.h>

static int proto_mculink = -1;
static int record_tap = -1;
static dissector_handle_t mculink_handle;

/* An exception in one frame must not hide the packet's later frames. */
static void
show_guarded(packet_view_t *packet, const frame_record_t *record)
{
    // clang-format off
    TRY {
        record_show(packet, record);
    } CATCH_NONFATAL_ERRORS {
        show_exception(packet->tvb, packet->pinfo, packet->root, EXCEPT_CODE, GET_MESSAGE);
    } ENDTRY;
    // clang-format on
}

static void
tap_records(packet_info *pinfo, record_range_t records)
{
    record_batch_t *batch = wmem_new(pinfo->pool, record_batch_t);

    batch->count = records.end - records.first;
    batch->records = wmem_alloc_array(pinfo->pool, const frame_record_t *, batch->count);
    for (size_t i = 0; i < batch->count; i++)
        batch->records[i] = store_record(records.first + i);
    batch->wire = analysis_wire_facts(batch->records[0]);
    tap_queue_packet(record_tap, pinfo, batch);
}

/* `hint` is the dialect in the dissector's name, if any. */
static int
dissect_with_hint(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data, void *hint)
{
    /* An ICMP error quotes bytes that the stream has had already. */
    if (pinfo->flags.in_error_pkt)
        return 0;
    schema_keep_up();
    if (!PINFO_FD_VISITED(pinfo))
        analyse_packet(tvb, pinfo, data, hint);

    packet_view_t packet = {
        .tvb = tvb, .pinfo = pinfo, .root = tree, .has_addresses = carrier_of(pinfo)->has_addresses
    };
    record_range_t records = store_find(pinfo);

    col_set_str(pinfo->cinfo, COL_PROTOCOL, "mculink");
    col_clear(pinfo->cinfo, COL_INFO);
    for (size_t i = records.first; i < records.end; i++, packet.records_shown++) {
        const frame_record_t *record = store_record(i);

        show_guarded(&packet, record);
        export_offer(pinfo, record);
    }
    if (records.first < records.end && have_tap_listener(record_tap))
        tap_records(pinfo, records);
    return (int)tvb_captured_length(tvb);
}

static void
proto_register_mculink(void)
{
    proto_mculink = proto_register_protocol("MCU to IoT module link", "mculink", "mculink");
    display_register(proto_mculink);
    payloads_register(proto_mculink);
    faults_register(proto_mculink);
    dialects_register();
    catalogue_register();
    preferences_register(proto_mculink);

    record_tap = register_tap(MCULINK_TAP);
    export_register(proto_mculink);
    reports_register(proto_mculink, store_count);
    analysis_register();

    mculink_handle = register_dissector_with_data("mculink", dissect_with_hint, proto_mculink, NULL);
    for (unsigned i = 0; i < DIALECT_COUNT; i++) {
        if (dialects[i]->rows)
            register_dissector_with_data(proto_get_protocol_filter_name(dialects[i]->proto), dissect_with_hint,
                                         proto_mculink, dialects[i]);
    }
}

/* Exported PDUs and the DLT_USER table find the dissector by its name. */
static void
proto_reg_handoff_mculink(void)
{
    dissector_add_for_decode_as_with_preference("tcp.port", mculink_handle);
    dissector_add_for_decode_as_with_preference("udp.port", mculink_handle);
}

PLUGIN_EXPORT const char plugin_version[] = MCULINK_VERSION;
PLUGIN_EXPORT const int plugin_want_major = WIRESHARK_VERSION_MAJOR;
PLUGIN_EXPORT const int plugin_want_minor = WIRESHARK_VERSION_MINOR;

PLUGIN_EXPORT void plugin_register(void);
PLUGIN_EXPORT uint32_t plugin_describe(void);

void
plugin_register(void)
{
    static const proto_plugin plugin = { .register_protoinfo = proto_register_mculink,
                                         .register_handoff = proto_reg_handoff_mculink };

    proto_register_plugin(&plugin);
}

uint32_t
plugin_describe(void)
{
    return WS_PLUGIN_DESC_DISSECTOR;
}
