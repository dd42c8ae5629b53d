/* A capture of serial ports, as in docs/capture-format.md. It is one link, and each interface is a wire.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "carriers/carrier.h"

#include "wire/marks.h"

/* Users can add comments of their own, so ours need not be the first. */
static void
read_marks(wtap_block_t block, chunk_t *chunk)
{
    unsigned count = block ? wtap_block_count_option(block, OPT_COMMENT) : 0;
    char *comment;

    for (unsigned i = 0; i < count && !chunk->marks; i++) {
        if (wtap_block_get_nth_string_option_value(block, OPT_COMMENT, i, &comment) == WTAP_OPTTYPE_SUCCESS)
            chunk->marks = marks_parse(comment, &chunk->note);
    }
    /* Only an event has no bytes. Without its mark, as after saving as pcap, it may have been a lost port. */
    if (count == 0 && chunk->length == 0) {
        chunk->marks = MARK_BYTES_LOST;
        chunk->note = "an event stood here, and the file has lost its mark";
    }
}

static void
read_packet(packet_info *pinfo, const void *data _U_, chunk_t *chunk)
{
    if (pinfo->rec->presence_flags & WTAP_HAS_INTERFACE_ID)
        chunk->wire = pinfo->rec->rec_header.packet_header.interface_id;
    if (pinfo->p2p_dir == P2P_DIR_SENT)
        chunk->sender = SENDER_MCU;
    else if (pinfo->p2p_dir == P2P_DIR_RECV)
        chunk->sender = SENDER_MODULE;
    read_marks(pinfo->rec->block, chunk);
}

/* A live capture describes a port as in "9600 8N1, FTDI FT232R", and an import as in "9600 baud". */
static uint32_t
stated_baud(const char *description)
{
    const char *note;
    char *end;

    if (marks_parse(description, &note))
        description = note;
    if (!description)
        return 0;

    uint64_t baud = g_ascii_strtoull(description, &end, 10);
    return baud <= UINT32_MAX && g_regex_match_simple("^ ([5-8][NOEMS][12]|baud)", end, G_REGEX_RAW, 0) ? (uint32_t)baud
                                                                                                        : 0;
}

static wire_facts_t
describe_wire(const packet_info *pinfo)
{
    if (!(pinfo->rec->presence_flags & WTAP_HAS_INTERFACE_ID))
        return (wire_facts_t){ .lacks_marks =
                                   pinfo->rec->rec_header.packet_header.pkt_encap == WTAP_ENCAP_WIRESHARK_UPPER_PDU };

    const char *description = compat_interface_description(pinfo, pinfo->rec->rec_header.packet_header.interface_id);
    return (wire_facts_t){ .marks = marks_parse(description, NULL),
                           .baud = stated_baud(description),
                           .has_two_ports = compat_has_interface(pinfo, 1) };
}

const carrier_t serial_carrier = { .read = read_packet, .describe_wire = describe_wire };
