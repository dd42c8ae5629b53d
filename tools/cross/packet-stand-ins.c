/* What Wireshark's core expects of the dissectors that the test's tshark is built without.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "config.h"

#include <epan/decode_as.h>
#include <epan/packet.h>

WS_DLL_PUBLIC_DEF GHashTable *ssl_session_hash, *ssl_crandom_hash;
const value_string dvbci_event[] = { { 0 } };

static int
dissect_nothing(tvbuff_t *tvb _U_, packet_info *pinfo _U_, proto_tree *tree _U_, void *data _U_)
{
    return 0;
}

void
proto_register_stand_ins(void)
{
    int proto = proto_register_protocol("Stand-ins", "Stand-ins", "stand_ins");

    dissector_table_allow_decode_as(register_dissector_table("tcp.port", "TCP port", proto, FT_UINT16, BASE_DEC));
    dissector_table_allow_decode_as(register_dissector_table("udp.port", "UDP port", proto, FT_UINT16, BASE_DEC));
    register_dissector_table("media_type", "Media type", proto, FT_STRING, BASE_NONE);
    register_dissector_table("grpc_message_type", "gRPC message type", proto, FT_STRING, BASE_NONE);
    register_heur_dissector_list("udp", proto);
    register_heur_dissector_list("hpfeeds", proto);
    register_heur_dissector_list("db-lsp", proto);
    /* The core reads its list of these without checking that there is one. */
    register_postdissector(create_dissector_handle(dissect_nothing, proto));
}

/* The linker asks for these. No capture of mculink's needs what they do. */
// clang-format off
#define EMPTY(name) void name(void) {}
EMPTY(de_nas_5gs_sm_qos_rules) EMPTY(decode_dcerpc_reset_all) EMPTY(dissect_gtpv2_ie_common) EMPTY(dtls_dissector_add)
EMPTY(dvbci_set_addrs) EMPTY(elem_telv) EMPTY(free_radius_attr_info) EMPTY(radius_abinary) EMPTY(radius_combo_ip)
EMPTY(radius_date) EMPTY(radius_ether) EMPTY(radius_ifid) EMPTY(radius_integer) EMPTY(radius_ipaddr)
EMPTY(radius_ipv6addr) EMPTY(radius_ipv6prefix) EMPTY(radius_ipxnet) EMPTY(radius_octets) EMPTY(radius_signed)
EMPTY(radius_string) EMPTY(radius_tlv) EMPTY(ssl_dissector_add)
