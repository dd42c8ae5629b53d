/* What a Wi-Fi or cellular module says about itself.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/gizwits/decoders.h"

#include <wsutil/inet_addr.h>

#include "payloads/status.h"
#include "support/text.h"

enum {
    MODULE_WIFI = 1,
    MODULE_CELLULAR = 2,
    PADDED_WIFI_LENGTH = 65, /* of the whole payload */
    ADDRESS_LENGTH = 16,
    IDENTITY_LENGTH = 16,
    NETWORK_CODE_LENGTH = 8,
};

static int hf_request_type = -1;
static int hf_type = -1;
static int hf_hardware_version = -1;
static int hf_software_version = -1;
static int hf_attributes = -1;
static int hf_mac_text = -1;
static int hf_ip_text = -1;
static int hf_ip = -1;
static int hf_imei = -1;
static int hf_imsi = -1;
static int hf_mcc = -1;
static int hf_mnc = -1;
static int hf_cell_count = -1;
static int hf_cell_length = -1;
static int hf_cell = -1;
static int hf_cell_area = -1;
static int hf_cell_id = -1;
static int hf_cell_rssi = -1;

static const value_string request_types[] = { { 0, "basic info" }, { 0, NULL } };
static const value_string module_types[] = { { MODULE_WIFI, "Wi-Fi" }, { MODULE_CELLULAR, "cellular" }, { 0, NULL } };

void
gizwits_module_info_request(payload_t *payload)
{
    if (payload_remaining(payload) > 0)
        payload_number(payload, hf_request_type);
}

/* The specification gives each text of a Wi-Fi module a maximum, and ends it with NUL. Real modules pad it. */
static int
text_length(const payload_t *payload, int maximum)
{
    bool is_padded = payload->frame->length >= PADDED_WIFI_LENGTH || payload->frame->payload[0] != MODULE_WIFI;
    const uint8_t *nul = memchr(payload_bytes(payload), 0, (size_t)MIN(maximum, payload_remaining(payload)));

    return is_padded || !nul ? maximum : (int)(nul - payload_bytes(payload)) + 1;
}

static void
read_ip(payload_t *payload)
{
    int at = payload_tvb_offset(payload, payload->offset);
    int length = text_length(payload, ADDRESS_LENGTH);
    const char *text = payload_text_tree_only(payload, hf_ip_text, length);
    ws_in4_addr ip;

    if (ws_inet_pton4(text, &ip)) {
        proto_tree_add_ipv4(payload->tree, hf_ip, payload->tvb, at, length, ip);
        payload_append_info(payload, "IP %s", text);
    } else if (*text) {
        payload_fault(payload, FAULT_BAD_VALUE, "%s is no IPv4 address", text_quoted(payload->pool, text));
    }
}

static void
read_wifi(payload_t *payload)
{
    const char *mac = gizwits_mac_text(payload, hf_mac_text, hf_mac, text_length(payload, ADDRESS_LENGTH));

    if (payload->summary && *mac)
        payload_append_info(payload, "MAC %s", text_escaped(payload->pool, mac));
    read_ip(payload);
    payload_field(payload, hf_attributes, GIZWITS_ATTRIBUTES_LENGTH, ENC_BIG_ENDIAN);
}

static void
read_cell(payload_t *payload)
{
    payload_group_t group = payload_open(payload, hf_cell);

    payload_number_tree_only(payload, hf_cell_area);
    payload_number_tree_only(payload, hf_cell_id);
    payload_number_tree_only(payload, hf_cell_rssi);
    payload_close(payload, group);
}

static void
read_cellular(payload_t *payload)
{
    payload_field(payload, hf_attributes, GIZWITS_ATTRIBUTES_LENGTH, ENC_BIG_ENDIAN);
    payload_text(payload, hf_imei, IDENTITY_LENGTH);
    payload_text_tree_only(payload, hf_imsi, IDENTITY_LENGTH);
    payload_text_tree_only(payload, hf_mcc, NETWORK_CODE_LENGTH);
    payload_text_tree_only(payload, hf_mnc, NETWORK_CODE_LENGTH);

    uint32_t count = payload_number(payload, hf_cell_count);
    payload_number_tree_only(payload, hf_cell_length);
    for (uint32_t i = 0; i < count && !payload->stopped; i++)
        read_cell(payload);
}

void
gizwits_module_info(payload_t *payload)
{
    uint32_t type = payload_number(payload, hf_type);

    if (!try_val_to_str(type, module_types)) {
        payload_undecoded(payload);
        return;
    }
    payload_text_tree_only(payload, hf_gizwits_protocol_version, text_length(payload, GIZWITS_VERSION_LENGTH));
    payload_text_tree_only(payload, hf_hardware_version, text_length(payload, GIZWITS_VERSION_LENGTH));
    payload_text(payload, hf_software_version, text_length(payload, GIZWITS_VERSION_LENGTH));
    if (type == MODULE_WIFI)
        read_wifi(payload);
    else
        read_cellular(payload);
}

static hf_register_info fields[] = {
    { &hf_request_type,
      { "Info type", "mculink.gizwits.module.info_type", FT_UINT8, BASE_DEC, VALS(request_types), 0, NULL, HFILL } },
    { &hf_type,
      { "Module type", "mculink.gizwits.module.type", FT_UINT8, BASE_DEC, VALS(module_types), 0, NULL, HFILL } },
    { &hf_hardware_version,
      { "Hardware version", "mculink.gizwits.module.hardware_version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_software_version,
      { "Software version", "mculink.gizwits.module.software_version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_attributes,
      { "Module attributes", "mculink.gizwits.module.attributes", FT_UINT64, BASE_HEX, NULL, 0, "Reserved", HFILL } },
    { &hf_mac_text,
      { "MAC address as text", "mculink.gizwits.module.mac_text", FT_STRING, BASE_NONE, NULL, 0,
        "Empty while the module has none", HFILL } },
    { &hf_ip_text,
      { "IP address as text", "mculink.gizwits.module.ip_text", FT_STRING, BASE_NONE, NULL, 0,
        "Empty while the module has none", HFILL } },
    { &hf_ip, { "IP address", "mculink.gizwits.module.ip", FT_IPv4, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_imei, { "IMEI", "mculink.gizwits.module.imei", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_imsi, { "IMSI", "mculink.gizwits.module.imsi", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_mcc, { "Mobile country code", "mculink.gizwits.module.mcc", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_mnc, { "Mobile network code", "mculink.gizwits.module.mnc", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_cell_count, { "Cell count", "mculink.gizwits.cell.count", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_cell_length,
      { "Cell info length", "mculink.gizwits.cell.length", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_cell, { "Cell", "mculink.gizwits.cell", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_cell_area,
      { "Location area code", "mculink.gizwits.cell.lac", FT_UINT16, BASE_DEC_HEX, NULL, 0, NULL, HFILL } },
    { &hf_cell_id, { "Cell id", "mculink.gizwits.cell.id", FT_UINT16, BASE_DEC_HEX, NULL, 0, NULL, HFILL } },
    { &hf_cell_rssi,
      { "RSSI", "mculink.gizwits.cell.rssi", FT_UINT8, BASE_DEC, NULL, 0, "Its scale is not documented", HFILL } },
};

const decoder_table_t gizwits_module_info_table = { REGISTERS(fields) };
