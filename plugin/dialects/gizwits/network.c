/* The module's network: how it is configured, its status and its time.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/gizwits/decoders.h"

#include <epan/strutil.h>

#include "payloads/clock.h"
#include "payloads/status.h"
#include "support/text.h"

enum {
    METHOD_GIVEN_NETWORK = 4,
    DATE_LENGTH = 7,
};

enum {
    STATUS_SOFTAP = 0x0001,
    STATUS_STATION = 0x0002,
    STATUS_ONBOARDING = 0x0004,
    STATUS_BINDABLE = 0x0008,
    STATUS_ROUTER = 0x0010,
    STATUS_CLOUD = 0x0020,
    STATUS_SIGNAL = 0x0700,
    STATUS_APP = 0x0800,
    STATUS_TEST = 0x1000,
    STATUS_RESERVED = 0xe0c0,
};

static int hf_method = -1;
static int hf_ssid_length = -1;
static int hf_ssid = -1;
static int hf_password_length = -1;
static int hf_password = -1;
static int hf_bssid_length = -1;
static int hf_bssid_text = -1;
static int hf_bssid = -1;
static int hf_status = -1;
static int hf_softap = -1;
static int hf_station = -1;
static int hf_onboarding = -1;
static int hf_bindable = -1;
static int hf_router = -1;
static int hf_cloud = -1;
static int hf_signal = -1;
static int hf_app = -1;
static int hf_test = -1;
static int hf_reserved = -1;
static int hf_ntp = -1;

static const range_string methods[] = {
    { 1, 1, "SoftAP" },
    { 2, 2, "AirLink" },
    { METHOD_GIVEN_NETWORK, METHOD_GIVEN_NETWORK, "given network" },
    { 0, 0xff, "invalid, so AirLink" },
    { 0, 0, NULL },
};

/* The first row that applies is the network state, and the others are details. */
static const struct {
    uint16_t mask, value;
    const char *text;
} conditions[] = {
    { STATUS_CLOUD, STATUS_CLOUD, "connected to the cloud" },
    { STATUS_CLOUD | STATUS_ROUTER, STATUS_ROUTER, "connected to the router" },
    { STATUS_ONBOARDING | STATUS_SOFTAP, STATUS_ONBOARDING | STATUS_SOFTAP, "onboarding by SoftAP" },
    { STATUS_ONBOARDING | STATUS_SOFTAP, STATUS_ONBOARDING, "onboarding by AirLink" },
    { STATUS_CLOUD | STATUS_ROUTER | STATUS_ONBOARDING, 0, "not connected" },
    { STATUS_ONBOARDING | STATUS_SOFTAP, STATUS_SOFTAP, "SoftAP on" },
    { STATUS_BINDABLE, STATUS_BINDABLE, "bindable" },
    { STATUS_APP, STATUS_APP, "app online" },
    { STATUS_TEST, STATUS_TEST, "production test" },
};

const char *
gizwits_mac_text(payload_t *payload, int hf_text, int hf_address, int length)
{
    int at = payload_tvb_offset(payload, payload->offset);
    const char *text = payload_text_tree_only(payload, hf_text, length);
    g_autoptr(GByteArray) mac = g_byte_array_new();

    if (hex_str_to_bytes(text, mac, FALSE) && mac->len == FT_ETHER_LEN)
        proto_tree_add_ether(payload->tree, hf_address, payload->tvb, at, length, mac->data);
    else if (*text)
        payload_fault(payload, FAULT_BAD_VALUE, "The %s should be 12 hex digits", proto_registrar_get_name(hf_address));
    return text;
}

static void
read_bssid(payload_t *payload)
{
    int length = (int)payload_number_tree_only(payload, hf_bssid_length);

    if (length == FT_ETHER_LEN)
        payload_field(payload, hf_bssid, length, ENC_NA);
    else if (length > 0)
        gizwits_mac_text(payload, hf_bssid_text, hf_bssid, length);
}

void
gizwits_configuration(payload_t *payload)
{
    if (payload_number(payload, hf_method) != METHOD_GIVEN_NETWORK)
        return;

    const char *ssid = payload_text_tree_only(payload, hf_ssid, (int)payload_number_tree_only(payload, hf_ssid_length));
    payload_secret_text(payload, hf_password, (int)payload_number_tree_only(payload, hf_password_length));
    read_bssid(payload);
    /* With a wrong length, the SSID may run into the password. */
    if (payload->summary && !payload->stopped && payload_remaining(payload) == 0)
        payload_append_info(payload, "SSID %s", text_quoted(payload->pool, ssid));
}

void
gizwits_wifi_status(payload_t *payload)
{
    static int *const bits[] = { &hf_softap, &hf_station, &hf_onboarding, &hf_bindable, &hf_router, &hf_cloud,
                                 &hf_signal, &hf_app,     &hf_test,       &hf_reserved, NULL };
    /* Without a router, the signal's bits mean nothing. */
    static int *const bits_offline[] = { &hf_softap, &hf_station, &hf_onboarding, &hf_bindable, &hf_router,
                                         &hf_cloud,  &hf_app,     &hf_test,       &hf_reserved, NULL };
    bool has_router = payload_peek(payload, 0, 2) & STATUS_ROUTER;
    uint32_t status = payload_bitmask(payload, hf_status, has_router ? bits : bits_offline);
    const char *network = NULL;

    if (payload->stopped)
        return;
    for (size_t i = 0; i < array_length(conditions); i++) {
        if ((status & conditions[i].mask) == conditions[i].value) {
            network = network ? network : conditions[i].text;
            payload_append_info(payload, "%s", conditions[i].text);
        }
    }
    if (has_router)
        payload_append_info(payload, "signal %u of 7", (status & STATUS_SIGNAL) >> 8);
    payload_network_state(payload, 2, network);
}

/* A module without the time sends zeros, and old firmware ends after the date. */
void
gizwits_time(payload_t *payload)
{
    static const uint8_t zeros[DATE_LENGTH];
    bool is_unset =
        payload_remaining(payload) >= DATE_LENGTH && memcmp(payload_bytes(payload), zeros, DATE_LENGTH) == 0;

    payload_date(payload, (date_form_t){ .hf = hf_time_local, .is_unset = is_unset });
    payload_outcome(payload, DATE_LENGTH, !is_unset);
    if (is_unset)
        payload_append_info(payload, "not known yet");
    if (payload_remaining(payload) == 0 || payload_number_tree_only(payload, hf_ntp) == 0)
        return;
    payload->offset -= 4;
    payload_unix_time(payload, hf_time_utc, false);
}

static const true_false_string on_off = { "on", "off" };
static const true_false_string connected = { "connected", "not connected" };

static hf_register_info fields[] = {
    { &hf_method,
      { "Configuration method", "mculink.gizwits.config.method", FT_UINT8, BASE_DEC | BASE_RANGE_STRING, RVALS(methods),
        0, NULL, HFILL } },
    { &hf_ssid_length,
      { "SSID length", "mculink.gizwits.config.ssid.length", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_ssid, { "SSID", "mculink.gizwits.config.ssid", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_password_length,
      { "Password length", "mculink.gizwits.config.password.length", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_password, { "Password", "mculink.gizwits.config.password", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_bssid_length,
      { "BSSID length", "mculink.gizwits.config.bssid.length", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_bssid_text,
      { "BSSID as text", "mculink.gizwits.config.bssid_text", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_bssid, { "BSSID", "mculink.gizwits.config.bssid", FT_ETHER, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_ntp,
      { "NTP time", "mculink.gizwits.ntp", FT_UINT32, BASE_DEC | BASE_UNIT_STRING, UNS(&units_second_seconds), 0,
        "Since 1970; 0 while the module has no time", HFILL } },
    { &hf_status, { "Wi-Fi status", "mculink.gizwits.wifi", FT_UINT16, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_softap,
      { "SoftAP mode", "mculink.gizwits.wifi.softap", FT_BOOLEAN, 16, TFS(&on_off), STATUS_SOFTAP, NULL, HFILL } },
    { &hf_station,
      { "Station mode", "mculink.gizwits.wifi.station", FT_BOOLEAN, 16, TFS(&on_off), STATUS_STATION, NULL, HFILL } },
    { &hf_onboarding,
      { "Onboarding mode", "mculink.gizwits.wifi.onboarding", FT_BOOLEAN, 16, TFS(&on_off), STATUS_ONBOARDING,
        "By SoftAP if that mode is on, else by AirLink", HFILL } },
    { &hf_bindable,
      { "Bindable mode", "mculink.gizwits.wifi.binding", FT_BOOLEAN, 16, TFS(&on_off), STATUS_BINDABLE, NULL, HFILL } },
    { &hf_router,
      { "Router", "mculink.gizwits.wifi.router", FT_BOOLEAN, 16, TFS(&connected), STATUS_ROUTER, NULL, HFILL } },
    { &hf_cloud,
      { "Cloud (M2M server)", "mculink.gizwits.wifi.cloud", FT_BOOLEAN, 16, TFS(&connected), STATUS_CLOUD, NULL,
        HFILL } },
    { &hf_signal,
      { "Signal strength (RSSI, 0 to 7)", "mculink.gizwits.wifi.rssi", FT_UINT16, BASE_DEC, NULL, STATUS_SIGNAL,
        "7 is the best; valid only while the router is connected", HFILL } },
    { &hf_app,
      { "App online", "mculink.gizwits.wifi.app", FT_BOOLEAN, 16, TFS(&tfs_yes_no), STATUS_APP, NULL, HFILL } },
    { &hf_test,
      { "Production test mode", "mculink.gizwits.wifi.test", FT_BOOLEAN, 16, TFS(&on_off), STATUS_TEST, NULL, HFILL } },
    { &hf_reserved,
      { "Reserved", "mculink.gizwits.wifi.reserved", FT_UINT16, BASE_HEX, NULL, STATUS_RESERVED, NULL, HFILL } },
};

const decoder_table_t gizwits_network_table = { REGISTERS(fields) };
