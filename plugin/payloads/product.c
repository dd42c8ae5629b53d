/* The product info: who the MCU says it is.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/product.h"

#include "support/pattern.h"
#include "support/text.h"

enum {
    PLAIN_ID_LENGTH = 16,
    /* Tuya's ids have 16 characters, or 8 in products with Bluetooth LE or Zigbee. */
    SHORT_ID_LENGTH = 8,
    LONG_ID_LENGTH = 16,
};

int hf_product_id = -1;
int hf_product_secret = -1;
int hf_product_version = -1;
int hf_pairing_timeout = -1;

static bool
is_version(const char *text)
{
    static pattern_t version = { .source = "^[0-9]{1,2}(\\.[0-9]{1,2}){2}\\z", .flags = G_REGEX_RAW };

    return pattern_matches(&version, text);
}

static void
learn_id(payload_t *payload, const char *id)
{
    link_state_t *state = payload_learn(payload);

    if (state) {
        state->product_id = id;
        state->mcu_sends_version = payload->frame->version != 0;
    }
    if (payload->summary)
        payload_append_info(payload, "product %s", text_escaped(payload->pool, id));
    if (!*id)
        payload_fault(payload, FAULT_BAD_VALUE, "The product id is empty");
}

void
product_learn_version(payload_t *payload, const char *version)
{
    link_state_t *state = payload_learn(payload);

    if (state)
        state->mcu_version = version;
    if (payload->summary)
        payload_append_info(payload, "version %s", text_escaped(payload->pool, version));
}

/* Quectel joins its key and secret with an underscore, as in p11abc_Qkh2AAAAAAAAbUpZ. If that is lost or mistyped,
 * the text is too long for any id, and all that follows the key is still the secret. */
size_t
product_id_length(const char *text)
{
    static pattern_t key = { .source = "^p(?=[a-z]{0,4}[0-9])[a-z0-9]{5}", .flags = G_REGEX_RAW | G_REGEX_CASELESS };
    size_t length = strcspn(text, "_");

    return length > LONG_ID_LENGTH && pattern_matches(&key, text) ? PRODUCT_KEY_LENGTH : length;
}

void
product_show_id(payload_t *payload, const json_node_t *value)
{
    size_t length = product_id_length(value->text);
    const char *id = wmem_strndup(payload->pool, value->text, length);
    const char *rest = value->text + length;

    payload_json_add_text(payload, hf_product_id, value, id);
    learn_id(payload, id);
    if (!*rest)
        return;
    payload_json_add_text(payload, hf_product_secret, value, rest + (*rest == '_'));
    payload_mark_secret(payload);
}

void
product_show_tuya_id(payload_t *payload, const json_node_t *value)
{
    size_t length = strlen(value->text);
    bool is_zigbee = payload->frame->framing->sequence.width > 0;

    product_show_id(payload, value);
    if (length > 0 && length < LONG_ID_LENGTH && length != SHORT_ID_LENGTH)
        payload_fault(payload, FAULT_BAD_VALUE, "The product id has %u character%s, and should have %d",
                      (unsigned)length, plurality(length, "", "s"), is_zigbee ? SHORT_ID_LENGTH : LONG_ID_LENGTH);
}

void
product_check_version(payload_t *payload, const char *version)
{
    if (!is_version(version))
        payload_fault(payload, FAULT_BAD_VERSION, "Version %s should be x.y.z, each from 0 to 99",
                      text_quoted(payload->pool, version));
}

void
product_show_version(payload_t *payload, const json_node_t *value)
{
    payload_json_add_text(payload, hf_product_version, value, value->text);
    product_learn_version(payload, value->text);
    product_check_version(payload, value->text);
}

const char *
payload_product_id(payload_t *payload, int length)
{
    const char *id = payload_text_tree_only(payload, hf_product_id, length);

    if (!payload->stopped)
        learn_id(payload, id);
    return id;
}

void
payload_product_version(payload_t *payload, int length)
{
    const char *version = payload_text_tree_only(payload, hf_product_version, length);

    if (!payload->stopped)
        product_learn_version(payload, version);
}

bool
product_is_plain(const payload_t *payload, int id_length)
{
    int version_length = payload_remaining(payload) - id_length;

    if (version_length <= 0)
        return false;
    for (int i = 0; i < id_length; i++) {
        if (!g_ascii_isalnum(payload_bytes(payload)[i]))
            return false;
    }
    return is_version(text_from_utf8(payload->pool, payload_bytes(payload) + id_length, (size_t)version_length));
}

/* Text that cannot be split stays out of the summary, since it may hold the secret. */
static void
report_unreadable(payload_t *payload, const char *text)
{
    static pattern_t secret = { .source = "[a-z0-9]{6}_[^\"]{8}", .flags = G_REGEX_RAW | G_REGEX_CASELESS };
    /* BLE's form, or that of old Wi-Fi firmware, with an id of the wrong length: "abcd1231.0.0" */
    static pattern_t plain = { .source = "^[a-z0-9]{0,15}[0-9](\\.[0-9]{1,2}){2}\\z",
                               .flags = G_REGEX_RAW | G_REGEX_CASELESS };

    payload_append_info(payload, "not JSON");
    if (strchr(text, '{') || strchr(text, '"'))
        payload_fault(payload, FAULT_BAD_VALUE, "The product info is not valid JSON");
    else if (pattern_matches(&plain, text))
        payload_fault(payload, FAULT_BAD_VALUE,
                      "The product id before the version has a length of %u, which is wrong for %s",
                      (unsigned)strcspn(text, ".") - 1, payload->dialect->title);
    else
        payload_fault(payload, FAULT_BAD_VALUE, "The product info is neither JSON nor an id and a version");
    if (pattern_matches(&secret, text))
        payload_mark_secret(payload);
}

const json_node_t *
payload_product_info(payload_t *payload, const json_key_t *keys)
{
    if (product_is_plain(payload, PLAIN_ID_LENGTH)) {
        payload_product_id(payload, PLAIN_ID_LENGTH);
        payload_product_version(payload, payload_remaining(payload));
        return NULL;
    }

    const char *text = text_from_utf8(payload->pool, payload_bytes(payload), (size_t)payload_remaining(payload));
    const json_node_t *object = payload_json_or_text(payload, keys, ENC_UTF_8);
    if (!object) {
        if (!payload->stopped)
            report_unreadable(payload, text);
        return NULL;
    }
    if (payload_bytes(payload)[-1] == 0)
        payload_fault(payload, FAULT_BAD_VALUE,
                      "The product info ends in a NUL byte, which its length should not count");
    if (!json_member(object, "p"))
        payload_fault(payload, FAULT_BAD_VALUE, "The product info lacks \"p\", the product id");
    if (!json_member(object, "v") && !json_first(json_member(object, "v_list")))
        payload_fault(payload, FAULT_BAD_VERSION, "The product info lacks \"v\", the version");
    return object;
}

static hf_register_info fields[] = {
    { &hf_product_id,
      { "Product id (PID, ProductKey)", "mculink.product.id", FT_STRING, BASE_NONE, NULL, 0,
        "Tuya's PID, Quectel's ProductKey, Gizwits' product key", HFILL } },
    { &hf_product_secret,
      { "Product secret (ProductSecret)", "mculink.product.secret", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_product_version, { "MCU version", "mculink.product.version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_pairing_timeout,
      { "Pairing timeout (mt)", "mculink.product.pairing_timeout", FT_UINT32, BASE_DEC | BASE_UNIT_STRING,
        UNS(&units_minute_minutes), 0, NULL, HFILL } },
};

const decoder_table_t product_table = { REGISTERS(fields) };
