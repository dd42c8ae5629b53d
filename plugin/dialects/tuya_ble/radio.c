/* Tuya BLE's later commands: advertising, the connection, and the weather. Few of their layouts are confirmed.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_ble/tables.h"
#include "payloads/status.h"
#include "payloads/values.h"

static int hf_advertising = -1;
static int hf_place = -1;
static int hf_items = -1;
static int hf_item = -1;
static int hf_days = -1;

static const value_string places[] = { { 1, "where it was paired" }, { 2, "where the phone is" }, { 0, NULL } };
static const value_string items[] = {
    { 0, "temperature" },
    { 1, "high" },
    { 2, "low" },
    { 3, "humidity" },
    { 4, "condition" },
    { 5, "pressure" },
    { 6, "felt temperature" },
    { 7, "UV index" },
    { 8, "sunrise" },
    { 9, "sunset" },
    { 10, "sun times as Unix time" },
    { 11, "sun times as local time" },
    { 12, "wind speed" },
    { 13, "wind direction" },
    { 14, "wind scale" },
    { 15, "air quality index" },
    { 16, "tips" },
    { 17, "air quality ranking" },
    { 18, "PM10" },
    { 19, "PM2.5" },
    { 20, "O3" },
    { 21, "NO2" },
    { 22, "CO" },
    { 23, "SO2" },
    { 24, "condition number" },
    { 0, NULL },
};

static void
decode_weather_request(payload_t *payload)
{
    payload_number(payload, hf_place);

    int start = payload_tvb_offset(payload, payload->offset);
    uint32_t wanted = payload_number_tree_only(payload, hf_items);
    for (unsigned bit = 0; payload->tree && bit < 32; bit++) {
        if (wanted >> bit & 1)
            proto_tree_add_uint(payload->tree, hf_item, payload->tvb, start, 4, bit);
    }
    payload_check_limits(payload, hf_days, payload_number(payload, hf_days), 1, 7);
}

/* That it is the address alone is inferred. */
static void
decode_mac_address(payload_t *payload)
{
    if (payload_remaining(payload) > FT_ETHER_LEN)
        payload_undecoded(payload);
    else
        payload_fields(payload, (int *const[]){ &hf_mac, NULL });
}

// clang-format off
#define UNCONFIRMED .initiator = SENDER_MCU, .reply_optional = true, \
    .request = DECODER(payload_undecoded), .reply = DECODER(payload_undecoded)

static const command_t commands[] = {
    { .code = 0xa3, .name = "Switch advertising", .initiator = SENDER_MCU, .reply_optional = true,
      .request = FIELDS(&hf_advertising), .reply = FIELDS(&hf_result_zero_ok) },
    { .code = 0xa5, .name = "Ask a gateway to connect", UNCONFIRMED },
    { .code = 0xb1, .name = "Set connection interval", UNCONFIRMED },
    { .code = 0xb6, .name = "Get weather", .initiator = SENDER_MCU, .reply_optional = true,
      .request = DECODER(decode_weather_request), .reply = DECODER(payload_undecoded) },
    { .code = 0xba, .name = "HID proximity unlocking", UNCONFIRMED },
    { .code = 0xbb, .name = "Set advertised name", UNCONFIRMED },
    { .code = 0xbc, .name = "Set pairing trigger and window", UNCONFIRMED },
    { .code = 0xbd, .name = "Set transmit power", UNCONFIRMED },
    { .code = 0xbe, .name = "Get MAC address", .initiator = SENDER_MCU, .reply_optional = true,
      .request = EMPTY, .reply = DECODER(decode_mac_address) },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_advertising,
      { "Advertising", "mculink.tuya_ble.advertising", FT_UINT8, BASE_DEC, VALS(off_on), 0, NULL, HFILL } },
    { &hf_place, { "Place", "mculink.tuya_ble.weather.place", FT_UINT8, BASE_DEC, VALS(places), 0, NULL, HFILL } },
    { &hf_items, { "Items", "mculink.tuya_ble.weather.items", FT_UINT32, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_item,
      { "Item", "mculink.tuya_ble.weather.item", FT_UINT8, BASE_DEC, VALS(items), 0, "One for each bit that is set",
        HFILL } },
    { &hf_days, { "Days", "mculink.tuya_ble.weather.days", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
};

const decoder_table_t tuya_ble_radio = { COMMANDS(commands), REGISTERS(fields) };
