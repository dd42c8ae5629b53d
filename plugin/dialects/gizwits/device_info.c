/* The device info, which has grown three times since the first firmware.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/gizwits/decoders.h"

#include "payloads/product.h"

/* Where each generation ends. */
enum {
    END_OF_TIMEOUT = 66,
    END_OF_ATTRIBUTES = 74,
    END_OF_SECRET = 106,
    START_OF_OPTIONS = 108,
};

int hf_gizwits_protocol_version = -1;
static int hf_business_version = -1;
static int hf_hardware_version = -1;
static int hf_bindable_timeout = -1;
static int hf_attributes = -1;
static int hf_gateway = -1;
static int hf_options_length = -1;
static int hf_options = -1;
static int hf_option = -1;
static int hf_option_key = -1;
static int hf_option_value = -1;
static int ett_attributes = -1;

static bool
has_known_length(const payload_t *payload)
{
    int length = payload_remaining(payload);

    return length == END_OF_TIMEOUT || length == END_OF_ATTRIBUTES || length == END_OF_SECRET ||
           length == START_OF_OPTIONS + (int)payload_peek(payload, END_OF_SECRET, 2);
}

/* Every protocol version so far has seven leading zeros. */
static bool
starts_with_version(const payload_t *payload)
{
    return payload_remaining(payload) >= GIZWITS_VERSION_LENGTH && memcmp(payload_bytes(payload), "0000000", 7) == 0;
}

static void
read_product_key(payload_t *payload)
{
    size_t length = strlen(payload_product_id(payload, GIZWITS_KEY_LENGTH));

    if (length > 0 && length < GIZWITS_KEY_LENGTH)
        payload_fault(payload, FAULT_BAD_VALUE, "The product id has %u character%s, and should have %d",
                      (unsigned)length, plurality(length, "", "s"), GIZWITS_KEY_LENGTH);
}

/* If a field was left out, the secret may lie where the key belongs, and so must stay in the tree. */
static void
read_identity(payload_t *payload, bool may_be_shifted)
{
    payload_text_tree_only(payload, hf_gizwits_protocol_version, GIZWITS_VERSION_LENGTH);
    payload_text_tree_only(payload, hf_business_version, GIZWITS_VERSION_LENGTH);
    payload_text_tree_only(payload, hf_hardware_version, GIZWITS_VERSION_LENGTH);
    if (may_be_shifted) {
        payload_text_tree_only(payload, hf_product_version, GIZWITS_VERSION_LENGTH);
        payload_secret_text(payload, hf_product_id, GIZWITS_KEY_LENGTH);
    } else {
        payload_product_version(payload, GIZWITS_VERSION_LENGTH);
        read_product_key(payload);
    }
    if (payload_number_tree_only(payload, hf_bindable_timeout) == 0 && !payload->stopped)
        proto_item_append_text(payload->item, " (always bindable)");
}

static void
read_attributes(payload_t *payload)
{
    int at = payload_tvb_offset(payload, payload->offset);

    if (payload_field(payload, hf_attributes, GIZWITS_ATTRIBUTES_LENGTH, ENC_BIG_ENDIAN) && payload->tree)
        proto_tree_add_item(proto_item_add_subtree(payload->item, ett_attributes), hf_gateway, payload->tvb, at,
                            GIZWITS_ATTRIBUTES_LENGTH, ENC_BIG_ENDIAN);
}

static int
length_until(const payload_t *payload, char separator, int most)
{
    const uint8_t *found = memchr(payload_bytes(payload), separator, (size_t)most);

    return found ? (int)(found - payload_bytes(payload)) : most;
}

static void
read_option(payload_t *payload, int length)
{
    payload_group_t group = payload_open(payload, hf_option);
    int key_length = length_until(payload, '=', length);

    bool is_secret = strcmp(payload_text_tree_only(payload, hf_option_key, key_length), "apPwd") == 0;
    if (key_length < length) {
        payload->offset++;
        (is_secret ? payload_secret_text : payload_text_tree_only)(payload, hf_option_value, length - key_length - 1);
    }
    payload_close(payload, group);
}

/* "key=value&key=value". One of them may be a password, so none goes in the summary. */
static void
read_options(payload_t *payload)
{
    int length = (int)payload_number_tree_only(payload, hf_options_length);
    int start = payload->offset;

    if (length == 0)
        return;
    payload_text_tree_only(payload, hf_options, length);

    int end = payload->offset;
    for (payload->offset = start; payload->offset < end; payload->offset++) {
        int option_length = length_until(payload, '&', end - payload->offset);

        if (option_length > 0)
            read_option(payload, option_length);
    }
    payload->offset = end;
}

void
gizwits_device_info(payload_t *payload)
{
    int length = payload_remaining(payload);
    bool is_known = has_known_length(payload);

    /* Appliances that use this framing outside the Gizwits cloud send other contents. */
    if (!is_known && !starts_with_version(payload)) {
        payload_undecoded(payload);
        payload_fault(payload, FAULT_BAD_LENGTH,
                      "Device info in an unknown layout: Gizwits has 66, 74, 106 or 108 + n bytes, and this has %d",
                      length);
        return;
    }

    read_identity(payload, !is_known && length < END_OF_SECRET);
    if (length > END_OF_TIMEOUT)
        read_attributes(payload);
    if (length > END_OF_ATTRIBUTES)
        payload_secret_text(payload, hf_product_secret, GIZWITS_KEY_LENGTH);
    if (length > END_OF_SECRET)
        read_options(payload);
}

static hf_register_info fields[] = {
    { &hf_gizwits_protocol_version,
      { "Serial protocol version", "mculink.gizwits.protocol_version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_business_version,
      { "Business protocol version", "mculink.gizwits.device.business_version", FT_STRING, BASE_NONE, NULL, 0, NULL,
        HFILL } },
    { &hf_hardware_version,
      { "Hardware version", "mculink.gizwits.device.hardware_version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_bindable_timeout,
      { "Bindable timeout", "mculink.gizwits.device.bindable_timeout", FT_UINT16, BASE_DEC | BASE_UNIT_STRING,
        UNS(&units_second_seconds), 0, "How long the device stays bindable; 0 is for ever", HFILL } },
    { &hf_attributes,
      { "Device attributes", "mculink.gizwits.device.attributes", FT_UINT64, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_gateway,
      { "Gateway", "mculink.gizwits.device.gateway", FT_BOOLEAN, 64, TFS(&tfs_yes_no), 0x1,
        "A central controller, with sub-devices", HFILL } },
    { &hf_options_length,
      { "Options length", "mculink.gizwits.device.options.length", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_options,
      { "Options", "mculink.gizwits.device.options", FT_STRING, BASE_NONE, NULL, 0, "The Data field of protocol v4.2",
        HFILL } },
    { &hf_option, { "Option", "mculink.gizwits.device.option", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_option_key, { "Key", "mculink.gizwits.device.option.key", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_option_value,
      { "Value", "mculink.gizwits.device.option.value", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
};

const decoder_table_t gizwits_device_info_table = { REGISTERS(fields), SUBTREES(&ett_attributes) };
