/* The weather service.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/weather.h"

#include "payloads/status.h"
#include "support/text.h"

enum {
    WEATHER_INTEGER = 0,
    WEATHER_STRING = 1,
};

static int hf_entry = -1;
static int hf_key_length = -1;
static int hf_key = -1;
static int hf_type = -1;
static int hf_value_length = -1;
static int hf_integer = -1;
static int hf_string = -1;
static int hf_request_error = -1;
static int hf_data_error = -1;

static const value_string types[] = { { WEATHER_INTEGER, "integer" }, { WEATHER_STRING, "string" }, { 0, NULL } };
static const value_string request_errors[] = {
    { 0, "no error" },
    { 1, "malformed request" },
    { 2, "internal error" },
    { 0, NULL },
};
static const value_string data_errors[] = { { 1, "no permission" }, { 0, NULL } };

static const char *
read_key(payload_t *payload)
{
    int length = (int)payload_number_tree_only(payload, hf_key_length);

    return text_escaped(payload->pool, payload_text_tree_only(payload, hf_key, length));
}

void
decode_weather_request(payload_t *payload)
{
    do {
        const char *key = read_key(payload);

        if (!payload->stopped)
            payload_append_info(payload, "%s", key);
    } while (payload_remaining(payload) > 0);
}

void
decode_weather_request_reply(payload_t *payload)
{
    if (payload_number(payload, hf_result_one_ok) == 1)
        payload_number_tree_only(payload, hf_request_error);
    else
        payload_number(payload, hf_request_error);
}

static const char *
read_value(payload_t *payload)
{
    uint32_t type = payload_number_tree_only(payload, hf_type);
    int length = (int)payload_number_tree_only(payload, hf_value_length);

    if (type == WEATHER_STRING)
        return text_quoted(payload->pool, payload_text_tree_only(payload, hf_string, length));
    if (type == WEATHER_INTEGER && length == 4)
        return wmem_strdup_printf(payload->pool, "%d", (int32_t)payload_number_tree_only(payload, hf_integer));
    if (payload_field(payload, hf_undecoded, length, ENC_NA) && type == WEATHER_INTEGER)
        payload_fault(payload, FAULT_BAD_VALUE, "A weather value should be a string or a 4-byte integer");
    return type == WEATHER_INTEGER ? "(malformed)" : "(undecoded)";
}

void
decode_weather_data(payload_t *payload)
{
    if (payload_number(payload, hf_result_one_ok) != 1) {
        payload_number(payload, hf_data_error);
        payload_needs_no_reply(payload);
        return;
    }
    while (payload_remaining(payload) > 0) {
        payload_group_t entry = payload_open(payload, hf_entry);
        const char *key = read_key(payload);
        const char *value = read_value(payload);

        payload_close(payload, entry);
        if (payload->summary && !payload->stopped) {
            proto_item_append_text(entry.item, ": %s = %s", key, value);
            payload_append_info(payload, "%s = %s", key, value);
        }
    }
}

static hf_register_info fields[] = {
    { &hf_entry, { "Weather", "mculink.weather", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_key_length, { "Key length", "mculink.weather.key_length", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_key, { "Key", "mculink.weather.key", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_type, { "Type", "mculink.weather.type", FT_UINT8, BASE_DEC, VALS(types), 0, NULL, HFILL } },
    { &hf_value_length, { "Value length", "mculink.weather.length", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_integer, { "Value", "mculink.weather.int", FT_INT32, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_string, { "Value", "mculink.weather.string", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_request_error,
      { "Error", "mculink.weather.error", FT_UINT8, BASE_DEC, VALS(request_errors), 0, NULL, HFILL } },
    { &hf_data_error,
      { "Error", "mculink.weather.data_error", FT_UINT8, BASE_DEC, VALS(data_errors), 0, NULL, HFILL } },
};

const decoder_table_t weather_table = { REGISTERS(fields) };
