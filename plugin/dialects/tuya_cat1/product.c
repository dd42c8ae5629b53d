/* Cat.1's product info, whose optional keys are often all that tells it from Tuya Wi-Fi.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/product.h"
#include "dialects/tuya_cat1/tables.h"

static int hf_power_mode = -1;
static int hf_apn = -1;
static int hf_mqtt_heartbeat = -1;
static int hf_wants_qr = -1;
static int hf_slave = -1;
static int hf_cache = -1;
static int hf_operator = -1;
static int hf_acknowledges = -1;
static int hf_environment = -1;
static int hf_gps = -1;
static int hf_network_type = -1;
static int hf_later_update = -1;
static int hf_speech = -1;
static int hf_channel = -1;
static int hf_channel_version = -1;

static const value_string power_modes[] = { { 0, "normal" }, { 1, "low power" }, { 0, NULL } };
static const value_string qr_wishes[] = { { 0, "not wanted" }, { 1, "wanted" }, { 0, NULL } };

/* A module asks this when it starts, by when it has lost what the MCU had set. */
static void
decode_product_query(payload_t *payload)
{
    cat1_state_t *state = payload_remaining(payload) == 0 ? payload_learn_dialect_state(payload) : NULL;

    if (state)
        *state = (cat1_state_t){ 0 };
}

static void
show_channels(payload_t *payload, const json_node_t *list)
{
    for (const json_node_t *entry = list->children; entry; entry = entry->next) {
        const json_node_t *channel = json_member(entry, "ch");
        const json_node_t *version = json_member(entry, "v");
        int64_t number = 0;

        if (json_integer(channel, 0, UINT32_MAX, &number))
            payload_json_add_number(payload, hf_channel, channel, (uint32_t)number);
        if (version && version->text)
            payload_json_add_text(payload, hf_channel_version, version, version->text);
    }
}

enum {
    KEYS_SHARED_WITH_WIFI = 3 /* the first rows below */
};

static const json_key_t keys[] = {
    PRODUCT_ID_KEY,
    PRODUCT_VERSION_KEY,
    { .name = "m", .hf = &hf_power_mode },
    { .name = "apn", .hf = &hf_apn },
    { .name = "mht", .hf = &hf_mqtt_heartbeat },
    { .name = "qr", .hf = &hf_wants_qr },
    { .name = "slave", .hf = &hf_slave },
    { .name = "dp_cache", .hf = &hf_cache },
    { .name = "cops", .hf = &hf_operator },
    { .name = "dp_ack", .hf = &hf_acknowledges },
    { .name = "env_pre", .hf = &hf_environment },
    { .name = "gps", .hf = &hf_gps, .may_be_bare = true },
    { .name = "net_type", .hf = &hf_network_type },
    { .name = "U", .hf = &hf_later_update },
    { .name = "online_tts", .hf = &hf_speech, .may_be_bare = true },
    { .name = "ext_ota", .show = show_channels, .is_container = true },
    { 0 },
};

static bool
has_wifi_options(const json_node_t *info)
{
    static const char *const wifi_keys[] = { "mt", "n", "ir", "low", "vt", "sm", "wk", "wkp" };
    double mode = 0;

    for (size_t i = 0; i < array_length(wifi_keys); i++) {
        if (json_member(info, wifi_keys[i]))
            return true;
    }
    json_number(json_member(info, "m"), &mode);
    return mode == 2;
}

static void
decode_product_info(payload_t *payload)
{
    bool is_json = payload_peek(payload, 0, 1) == '{';
    const json_node_t *info = payload_product_info(payload, keys);

    for (const json_key_t *key = keys + KEYS_SHARED_WITH_WIFI; key->name; key++) {
        if (json_member(info, key->name)) {
            payload_evidence(payload, EVIDENCE_PRODUCT,
                             wmem_strdup_printf(payload->pool, "the product info has \"%s\"", key->name));
            return;
        }
    }
    /* Only old Wi-Fi firmware gives a plain id and version. */
    if (!is_json || has_wifi_options(info))
        payload_doubt(payload);
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x01, .name = "Query product info", .reply_name = "Product info", .initiator = SENDER_MODULE,
      .role = ROLE_PRODUCT,
      .request = DECODER(decode_product_query), .reply = DECODER(decode_product_info) },
};
// clang-format on

static hf_register_info fields[] = {
    { &hf_power_mode,
      { "Power mode (m)", "mculink.tuya_cat1.power_mode", FT_UINT32, BASE_DEC, VALS(power_modes), 0, NULL, HFILL } },
    { &hf_apn, { "Access point name (apn)", "mculink.tuya_cat1.apn", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_mqtt_heartbeat,
      { "MQTT heartbeat (mht)", "mculink.tuya_cat1.mqtt_heartbeat", FT_UINT32, BASE_DEC | BASE_UNIT_STRING,
        UNS(&units_second_seconds), 0, NULL, HFILL } },
    { &hf_wants_qr,
      { "QR code link (qr)", "mculink.tuya_cat1.qr.wanted", FT_UINT32, BASE_DEC, VALS(qr_wishes), 0, NULL, HFILL } },
    { &hf_slave, { "Slave mode (slave)", "mculink.tuya_cat1.slave", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_cache,
      { "Datapoint cache (dp_cache)", "mculink.tuya_cat1.dp_cache", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_operator,
      { "Network operator (cops)", "mculink.tuya_cat1.cops", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_acknowledges,
      { "Acknowledges writes (dp_ack)", "mculink.tuya_cat1.dp_ack", FT_UINT32, BASE_DEC, VALS(no_yes), 0, NULL,
        HFILL } },
    { &hf_environment,
      { "Environment (env_pre)", "mculink.tuya_cat1.env_pre", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_gps, { "GNSS receiver (gps)", "mculink.tuya_cat1.gps", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_network_type,
      { "Network type (net_type)", "mculink.tuya_cat1.net_type", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_later_update,
      { "Updates with MD5 and channel (U)", "mculink.tuya_cat1.later_update", FT_UINT32, BASE_DEC, VALS(no_yes), 0,
        NULL, HFILL } },
    { &hf_speech,
      { "Online speech (online_tts)", "mculink.tuya_cat1.online_tts", FT_UINT32, BASE_DEC, VALS(no_yes), 0, NULL,
        HFILL } },
    { &hf_channel,
      { "Update channel (ch)", "mculink.tuya_cat1.ext_ota.channel", FT_UINT32, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_channel_version,
      { "Its version (v)", "mculink.tuya_cat1.ext_ota.version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
};

const decoder_table_t cat1_product = { COMMANDS(commands), REGISTERS(fields) };
