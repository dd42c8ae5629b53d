/* Splits a JSON payload into fields, by a table of its keys.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/json_payload.h"

#include "support/text.h"

static int hf_text = -1;
static int hf_other_key = -1;
static int ett_bits = -1;

/* While members are shown, the cursor spans the JSON. A node's range is clamped to it, because conversion to
 * UTF-8 can lengthen the text. */
static int
start_of(const payload_t *payload, const json_node_t *value)
{
    return payload_tvb_offset(payload, MIN(payload->offset + value->start, payload->end));
}

static int
length_of(const payload_t *payload, const json_node_t *value)
{
    return payload_tvb_offset(payload, MIN(payload->offset + value->end, payload->end)) - start_of(payload, value);
}

void
payload_json_add_text(payload_t *payload, int hf, const json_node_t *value, const char *text)
{
    if (payload->tree)
        payload->item =
            text_add_item(payload->tree, hf, payload->tvb, start_of(payload, value), length_of(payload, value), text);
}

void
payload_json_add_number(payload_t *payload, int hf, const json_node_t *value, uint32_t number)
{
    if (payload->tree)
        payload->item = proto_tree_add_uint(payload->tree, hf, payload->tvb, start_of(payload, value),
                                            length_of(payload, value), number);
}

static const char *
source_of(const payload_t *payload, const json_node_t *value, const char *source)
{
    return wmem_strndup(payload->pool, source + value->start, (size_t)(value->end - value->start));
}

static void
show_other(payload_t *payload, const json_node_t *value, const char *source)
{
    const char *text = value->text ? value->text : source_of(payload, value, source);

    payload_json_add_text(payload, hf_other_key, value, wmem_strconcat(payload->pool, value->key, "=", text, NULL));
}

static bool
is_whole_number(const json_node_t *value, uint32_t *number)
{
    double real;

    if (!json_number(value, &real) || real < 0 || real > UINT32_MAX)
        return false;
    *number = (uint32_t)real;
    return *number == real;
}

static void
show_number(payload_t *payload, const json_key_t *key, const json_node_t *value, uint32_t number)
{
    payload_json_add_number(payload, *key->hf, value, number);
    if (payload->tree) {
        int start = start_of(payload, value);
        int length = length_of(payload, value);

        proto_tree *bits = key->bits ? proto_item_add_subtree(payload->item, ett_bits) : NULL;
        for (int *const *bit = key->bits; bit && *bit; bit++)
            proto_tree_add_boolean(bits, **bit, payload->tvb, start, length, number);
    }
    if (key->in_info)
        payload_append_info(payload, "%s %u", key->name, number);
    payload_check_listed(payload, *key->hf, number);
    if (key->max && (number < key->min || number > key->max))
        payload_fault(payload, FAULT_BAD_VALUE, "\"%s\" is %u, and should be from %u to %u", key->name, number,
                      key->min, key->max);
}

/* What the key's value should be, if it is something else; or NULL. */
static const char *
missed_kind(const json_key_t *key, const json_node_t *value, bool is_number, uint32_t *number)
{
    if (key->is_container)
        return value->text ? "an object or a list" : NULL;
    if (is_number)
        return is_whole_number(value, number) ? NULL : "a whole number";
    return value->text || key->may_be_bare ? NULL : "a string";
}

static void
show_member(payload_t *payload, const json_key_t *key, const json_node_t *value, const char *source)
{
    bool is_number = !key->show && proto_registrar_get_ftype(*key->hf) != FT_STRING;
    uint32_t number = 0;
    const char *wanted = missed_kind(key, value, is_number, &number);

    if (wanted) {
        show_other(payload, value, source);
        payload_fault(payload, FAULT_BAD_VALUE, "\"%s\" should be %s", key->name, wanted);
    } else if (key->show) {
        key->show(payload, value);
    } else if (is_number) {
        show_number(payload, key, value, number);
    } else {
        const char *text = key->may_be_bare ? source_of(payload, value, source) : value->text;

        payload_json_add_text(payload, *key->hf, value, text);
        if (key->in_info && payload->summary)
            payload_append_info(payload, "%s", text_escaped(payload->pool, text));
    }
}

/* MCUs often send a C string's terminator too. Anything after it is left for the caller. */
static int
text_length(const payload_t *payload)
{
    const uint8_t *bytes = payload_bytes(payload);
    int length = 0;

    while (length < payload_remaining(payload) && bytes[length])
        length++;
    while (length < payload_remaining(payload) && !bytes[length])
        length++;
    return length;
}

/* Cat.1's SDK writes {"online_tts":\x01,"gps":uc6226}, and modules accept it. Each such value is overwritten with
 * as many digits 1, so that the text parses and every member keeps its place. */
static const char *
with_bare_values_masked(wmem_allocator_t *pool, const char *source, const json_key_t *keys)
{
    char *text = wmem_strdup(pool, source);

    for (const json_key_t *key = keys; key && key->name; key++) {
        const char *opening = wmem_strdup_printf(pool, "\"%s\":", key->name);
        char *value = key->may_be_bare ? strstr(text, opening) : NULL;

        if (!value)
            continue;
        value += strlen(opening);
        if (!strchr("\"{[ ", *value) && strspn(value, "0123456789") < strcspn(value, ",}"))
            memset(value, '1', strcspn(value, ",}"));
    }
    return text;
}

const json_node_t *
payload_json_or_text(payload_t *payload, const json_key_t *keys, unsigned encoding)
{
    int start = payload->offset;
    int outer_end = payload->end;

    if (!payload_need(payload, 1, "the text"))
        return NULL;

    const char *source = payload_encoded_text(payload, hf_text, text_length(payload), encoding);
    const json_node_t *object = json_read(payload->pool, with_bare_values_masked(payload->pool, source, keys), NULL);
    if (!object || object->kind != JSON_KIND_OBJECT)
        return NULL;

    payload->end = payload->offset;
    payload->offset = start;
    for (const json_node_t *value = object->children; value; value = value->next) {
        const json_key_t *key = keys;

        while (key && key->name && strcmp(key->name, value->key) != 0)
            key++;
        if (key && key->name)
            show_member(payload, key, value, source);
        else
            show_other(payload, value, source);
    }
    payload->offset = payload->end;
    payload->end = outer_end;
    return object;
}

const json_node_t *
payload_json(payload_t *payload, const json_key_t *keys)
{
    const json_node_t *object = payload_json_or_text(payload, keys, ENC_UTF_8);

    if (!object)
        payload_reject(payload, "The text should be a JSON object");
    return object;
}

static hf_register_info fields[] = {
    { &hf_text,
      { "Text", "mculink.text", FT_STRING, BASE_NONE, NULL, 0, "The whole of a JSON or text payload", HFILL } },
    { &hf_other_key,
      { "Other key", "mculink.text.other_key", FT_STRING, BASE_NONE, NULL, 0,
        "A JSON member without a field of its own, as key=value", HFILL } },
};

const decoder_table_t json_payload_table = { REGISTERS(fields), SUBTREES(&ett_bits) };
