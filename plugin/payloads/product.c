/* The product info: who the MCU says it is.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/product.h"

#include "support/pattern.h"
#include "support/text.h"

enum {
    PLAIN_ID_LENGTH = 16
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

static void
learn_version(payload_t *payload, const char *version)
{
    link_state_t *state = payload_learn(payload);

    if (state)
        state->mcu_version = version;
    if (payload->summary)
        payload_append_info(payload, "version %s", text_escaped(payload->pool, version));
}

void
product_show_id(payload_t *payload, const json_node_t *value)
{
    size_t length = strcspn(value->text, "_");
    const char *id = wmem_strndup(payload->pool, value->text, length);

    payload_json_add_text(payload, hf_product_id, value, id);
    learn_id(payload, id);
    if (value->text[length])
        payload_json_add_text(payload, hf_product_secret, value, value->text + length + 1);
}

void
product_show_version(payload_t *payload, const json_node_t *value)
{
    payload_json_add_text(payload, hf_product_version, value, value->text);
    learn_version(payload, value->text);
    if (!is_version(value->text))
        payload_fault(payload, FAULT_BAD_VERSION, "Version %s should be x.y.z, each from 0 to 99",
                      text_quoted(payload->pool, value->text));
}

void
payload_product_id(payload_t *payload, int length)
{
    const char *id = payload_text_tree_only(payload, hf_product_id, length);

    if (!payload->stopped)
        learn_id(payload, id);
}

void
payload_product_version(payload_t *payload, int length)
{
    const char *version = payload_text_tree_only(payload, hf_product_version, length);

    if (!payload->stopped)
        learn_version(payload, version);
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

const json_node_t *
payload_product_info(payload_t *payload, const json_key_t *keys)
{
    if (product_is_plain(payload, PLAIN_ID_LENGTH)) {
        payload_product_id(payload, PLAIN_ID_LENGTH);
        payload_product_version(payload, payload_remaining(payload));
        return NULL;
    }

    /* Text that cannot be split stays out of the summary, since it may hold the secret. */
    const json_node_t *object = payload_json_or_text(payload, keys, ENC_UTF_8);
    if (!object && !payload->stopped) {
        payload_append_info(payload, "not JSON");
        payload_fault(payload, FAULT_BAD_VALUE, "The product info is neither JSON nor an id and a version");
    }
    if (object && !json_member(object, "p"))
        payload_fault(payload, FAULT_BAD_VALUE, "The product info lacks \"p\", the product id");
    if (object && !json_member(object, "v"))
        payload_fault(payload, FAULT_BAD_VERSION, "The product info lacks \"v\", the version");
    return object;
}

static hf_register_info fields[] = {
    { &hf_product_id, { "Product id", "mculink.product.id", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_product_secret, { "Product secret", "mculink.product.secret", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_product_version, { "MCU version", "mculink.product.version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_pairing_timeout,
      { "Pairing timeout (mt)", "mculink.product.pairing_timeout", FT_UINT32, BASE_DEC | BASE_UNIT_STRING,
        UNS(&units_minute_minutes), 0, NULL, HFILL } },
};

const decoder_table_t product_table = { REGISTERS(fields) };
