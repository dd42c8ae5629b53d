/* A cursor over a payload, with which decoders read fields.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/payload.h"

#include <epan/to_str.h>

#include "payloads/result.h"
#include "support/text.h"

int hf_undecoded = -1;
static int hf_success = -1;
static int hf_secret = -1;
static int ett_group = -1;

/* The types that have a width of their own. */
static const uint8_t type_widths[FT_NUM_TYPES] = {
    [FT_BOOLEAN] = 1, [FT_UINT8] = 1,  [FT_INT8] = 1,  [FT_UINT16] = 2, [FT_INT16] = 2, [FT_UINT24] = 3,
    [FT_INT24] = 3,   [FT_UINT32] = 4, [FT_INT32] = 4, [FT_IPv4] = 4,   [FT_ETHER] = 6,
};

bool
payload_need(payload_t *payload, int length, const char *what)
{
    if (payload->stopped)
        return false;
    if (length >= 0 && length <= payload_remaining(payload))
        return true;

    payload->item = payload->tree;
    payload_fault(payload, FAULT_BAD_LENGTH, "Payload too short: %s needs %d byte%s, with %d left", what, length,
                  plurality(length, "", "s"), payload_remaining(payload));
    payload->stopped = true;
    return false;
}

const uint8_t *
payload_field(payload_t *payload, int hf, int length, unsigned encoding)
{
    if (!payload_need(payload, length, proto_registrar_get_nth(hf)->name))
        return NULL;

    const uint8_t *bytes = payload_bytes(payload);
    if (payload->tree && length > 0)
        payload->item = proto_tree_add_item(payload->tree, hf, payload->tvb,
                                            payload_tvb_offset(payload, payload->offset), length, encoding);
    payload->offset += length;
    return bytes;
}

/* "signal strength -20 dBm". A value that is the whole payload needs no name, as the command gives it. */
static void
append_named_info(payload_t *payload, const header_field_info *field, int length, const char *value)
{
    if (payload->message && length + payload->message->sub.length == payload->frame->length) {
        payload_append_info_str(payload, value);
        return;
    }

    const char *name = field->name;
    bool is_proper =
        !g_ascii_islower(name[1]) || g_str_has_prefix(name, "Wi-Fi") || g_str_has_prefix(name, "Bluetooth");
    payload_append_info(payload, "%c%s %s", is_proper ? name[0] : g_ascii_tolower(name[0]), name + 1, value);
}

static const char *
label_of(const header_field_info *field, uint32_t value)
{
    const result_t *result = result_meaning(field->id, value);

    if (result)
        return result->text;
    if (!field->strings || field->display & BASE_UNIT_STRING)
        return NULL;
    if (field->type == FT_BOOLEAN)
        return tfs_get_string(value != 0, field->strings);
    if (field->display & BASE_RANGE_STRING)
        return try_rval_to_str(value, field->strings);
    return try_val_to_str(value, field->strings);
}

static void
append_number_info(payload_t *payload, const header_field_info *field, uint32_t value)
{
    int width = type_widths[field->type];
    const char *label = label_of(field, value);
    const char *unit = field->display & BASE_UNIT_STRING ? unit_name_string_get_value(value, field->strings) : "";
    bool is_negative = FT_IS_INT(field->type) && value >> (8 * width - 1);
    int64_t number = is_negative ? value - (INT64_C(1) << 8 * width) : value;

    if (label && field->type != FT_BOOLEAN)
        payload_append_info_str(payload, label);
    else
        append_named_info(payload, field, width,
                          label ? label : wmem_strdup_printf(payload->pool, "%" PRId64 "%s", number, unit));
}

void
payload_undefined(payload_t *payload, int hf, int64_t value)
{
    payload_fault(payload, FAULT_UNDEFINED_VALUE, "%s is %" PRId64 ", which the documents of %s do not define",
                  proto_registrar_get_name(hf), value, payload->dialect->title);
}

/* A row that spans a range only gives a name to the values that are left over, such as "reserved". */
static bool
has_own_row(const range_string *row, uint32_t value)
{
    for (; row->strptr; row++) {
        if (row->value_min == value && row->value_max == value)
            return true;
    }
    return false;
}

static bool
is_listed(const header_field_info *field, uint32_t value)
{
    if (field->type == FT_BOOLEAN)
        return value <= 1;
    /* These put something other than a full list in the place of the labels. */
    if (!field->strings || field->display & (BASE_UNIT_STRING | BASE_SPECIAL_VALS) || field->display == BASE_CUSTOM)
        return true;
    if (field->display & BASE_RANGE_STRING)
        return has_own_row(field->strings, value);
    return try_val_to_str(value, field->strings);
}

void
payload_check_listed(payload_t *payload, int hf, uint32_t value)
{
    if (!is_listed(proto_registrar_get_nth(hf), value))
        payload_undefined(payload, hf, value);
}

void
payload_outcome(payload_t *payload, int length, bool is_success)
{
    if (payload->stopped)
        return;
    if (payload->decoded)
        payload->decoded->reports_failure |= !is_success;
    if (payload->tree)
        proto_item_set_generated(proto_tree_add_boolean(payload->tree, hf_success, payload->tvb,
                                                        payload_tvb_offset(payload, payload->offset - length), length,
                                                        is_success));
}

uint32_t
payload_number_tree_only(payload_t *payload, int hf)
{
    int width = type_widths[proto_registrar_get_ftype(hf)];
    uint32_t value = payload_peek(payload, 0, width);
    const result_t *result = result_meaning(hf, value);

    if (!payload_field(payload, hf, width, ENC_BIG_ENDIAN))
        return value;
    if (!result) {
        payload_check_listed(payload, hf, value);
        return value;
    }
    if (payload->tree)
        proto_item_append_text(payload->item, " (%s)", result->text ? result->text : "unknown");
    payload_outcome(payload, width, result->is_success);
    if (!result->text)
        payload_undefined(payload, hf, value);
    return value;
}

void
payload_unused_number(payload_t *payload, int hf)
{
    payload_field(payload, hf, type_widths[proto_registrar_get_ftype(hf)], ENC_BIG_ENDIAN);
}

/* Wireshark 4.0 shows no unit of a double by itself. */
void
payload_real(payload_t *payload, int hf, int length, double value, const char *unit)
{
    if (!payload_need(payload, length, proto_registrar_get_name(hf)))
        return;

    const char *text = wmem_strconcat(payload->pool, text_from_double(payload->pool, value), unit, NULL);
    if (payload->tree)
        payload->item = proto_tree_add_double_format_value(
            payload->tree, hf, payload->tvb, payload_tvb_offset(payload, payload->offset), length, value, "%s", text);
    payload->offset += length;
    if (unit[0] == ' ') /* a unit such as km/h says what the number is */
        payload_append_info_str(payload, text);
    else if (payload->summary)
        append_named_info(payload, proto_registrar_get_nth(hf), length, text);
}

uint32_t
payload_number(payload_t *payload, int hf)
{
    uint32_t value = payload_number_tree_only(payload, hf);

    if (payload->summary && !payload->stopped)
        append_number_info(payload, proto_registrar_get_nth(hf), value);
    return value;
}

uint32_t
payload_bitmask(payload_t *payload, int hf, int *const *bits)
{
    const header_field_info *field = proto_registrar_get_nth(hf);
    int width = type_widths[field->type];
    uint32_t value = payload_peek(payload, 0, width);

    if (!payload_need(payload, width, field->name))
        return 0;
    if (payload->tree)
        payload->item = proto_tree_add_bitmask_with_flags(payload->tree, payload->tvb,
                                                          (unsigned)payload_tvb_offset(payload, payload->offset), hf,
                                                          ett_group, bits, ENC_BIG_ENDIAN, BMT_NO_APPEND);
    payload->offset += width;
    return value;
}

static const char *
decode_text(const payload_t *payload, int length, unsigned encoding)
{
    if (encoding == ENC_UTF_8 || length == 0)
        return text_from_utf8(payload->pool, payload_bytes(payload), (size_t)length);

    /* The first pass has no tvb of its own, and only a tvb reaches all of Wireshark's encodings. */
    tvbuff_t *tvb = tvb_new_real_data(payload_bytes(payload), (unsigned)length, length);
    const char *text = (const char *)tvb_get_string_enc(payload->pool, tvb, 0, length, encoding);
    tvb_free(tvb);
    return text;
}

void
payload_rendered(payload_t *payload, int hf, int length, const char *text)
{
    if (!payload_need(payload, length, proto_registrar_get_nth(hf)->name))
        return;
    if (payload->tree)
        payload->item =
            text_add_item(payload->tree, hf, payload->tvb, payload_tvb_offset(payload, payload->offset), length, text);
    payload->offset += length;
}

const char *
payload_encoded_text(payload_t *payload, int hf, int length, unsigned encoding)
{
    if (!payload_need(payload, length, proto_registrar_get_nth(hf)->name))
        return "";

    const char *text = decode_text(payload, length, encoding);
    payload_rendered(payload, hf, length, text);
    return text;
}

const char *
payload_text_tree_only(payload_t *payload, int hf, int length)
{
    return payload_encoded_text(payload, hf, length, ENC_UTF_8);
}

const char *
payload_secret_text(payload_t *payload, int hf, int length)
{
    const char *text = payload_text_tree_only(payload, hf, length);

    /* A secret that is cut short is still among the undecoded bytes. */
    if (*text || payload->stopped)
        payload_mark_secret(payload);
    return text;
}

const char *
payload_text(payload_t *payload, int hf, int length)
{
    const char *text = payload_text_tree_only(payload, hf, length);

    if (payload->summary && *text)
        append_named_info(payload, proto_registrar_get_nth(hf), length, text_escaped(payload->pool, text));
    return text;
}

static void
read_address(payload_t *payload, const header_field_info *field)
{
    int width = type_widths[field->type];
    const uint8_t *bytes = payload_field(payload, field->id, width, ENC_BIG_ENDIAN);
    address value;

    if (!bytes || !payload->summary)
        return;
    set_address(&value, field->type == FT_ETHER ? AT_ETHER : AT_IPv4, width, bytes);
    payload_append_info_str(payload, address_to_str(payload->pool, &value));
}

void
payload_fields(payload_t *payload, int *const *fields)
{
    for (; *fields; fields++) {
        const header_field_info *field = proto_registrar_get_nth(**fields);

        if (field->type == FT_STRING)
            payload_text(payload, field->id, MAX(payload_remaining(payload), 1));
        else if (field->type == FT_BYTES)
            payload_field(payload, field->id, payload_remaining(payload), ENC_NA);
        else if (field->type == FT_ETHER || field->type == FT_IPv4)
            read_address(payload, field);
        else
            payload_number(payload, field->id);
    }
}

void
payload_undecoded(payload_t *payload)
{
    int length = payload_remaining(payload);

    if (length == 0)
        return;
    payload_field(payload, hf_undecoded, length, ENC_NA);
    payload_append_info(payload, "%d byte%s undecoded", length, plurality(length, "", "s"));
}

payload_group_t
payload_open(payload_t *payload, int hf)
{
    payload_group_t group = { .parent = payload->tree, .start = payload->offset };

    if (payload->tree) {
        group.item = proto_tree_add_item(payload->tree, hf, payload->tvb, payload_tvb_offset(payload, payload->offset),
                                         0, ENC_NA);
        payload->tree = proto_item_add_subtree(group.item, ett_group);
        payload->item = group.item;
    }
    return group;
}

void
payload_close(payload_t *payload, payload_group_t group)
{
    /* Wireshark hands back the parent in place of an item that no filter needs. */
    if (group.item != group.parent)
        proto_item_set_len(group.item, payload->offset - group.start);
    payload->tree = group.parent;
    payload->item = group.item;
}

void
payload_append_info_str(payload_t *payload, const char *phrase)
{
    if (!payload->summary)
        return;
    if (payload->summary->len > payload->summary_start)
        text_append(payload->summary, ", ");
    text_append(payload->summary, phrase);
}

void
payload_append_info(payload_t *payload, const char *format, ...)
{
    va_list arguments;

    if (!payload->summary)
        return;
    payload_append_info_str(payload, "");
    va_start(arguments, format);
    wmem_strbuf_append_vprintf(payload->summary, format, arguments);
    va_end(arguments);
}

void
payload_fault(payload_t *payload, fault_t fault, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    const char *text = wmem_strdup_vprintf(payload->pool, format, arguments);
    va_end(arguments);

    payload->misfit |= fault == FAULT_BAD_LENGTH;
    if (payload->decoded) {
        finding_t *finding = wmem_new(payload->pool, finding_t);

        *finding = (finding_t){ .next = payload->decoded->findings, .text = text, .fault = fault };
        payload->decoded->findings = finding;
    } else {
        fault_show(payload->pinfo, payload->item, fault, text);
    }
}

void
payload_mark_secret(payload_t *payload)
{
    if (payload->decoded)
        payload->decoded->has_secret = true;
    if (payload->tree && !payload->secret_is_marked)
        proto_item_set_generated(proto_tree_add_item(payload->tree, hf_secret, payload->tvb, 0, 0, ENC_NA));
    payload->secret_is_marked = true;
}

void
payload_reject(payload_t *payload, const char *reason)
{
    if (payload->stopped)
        return;
    payload_fault(payload, FAULT_BAD_VALUE, "%s", reason);
    payload->misfit = payload->stopped = true;
}

link_state_t *
payload_learn(payload_t *payload)
{
    if (!payload->decoded)
        return NULL;
    if (!payload->decoded->state_changed)
        payload->decoded->state = *payload->state;
    payload->decoded->state_changed = true;
    return &payload->decoded->state;
}

const void *
payload_dialect_state(const payload_t *payload)
{
    const void *state = payload->state->dialect_state;

    return state ? state : wmem_alloc0(payload->pool, payload->dialect->state_size);
}

void *
payload_learn_dialect_state(payload_t *payload)
{
    link_state_t *state = payload_learn(payload);

    if (!state)
        return NULL;

    const void *old = state->dialect_state ? state->dialect_state : payload_dialect_state(payload);
    void *copy = wmem_memdup(payload->pool, old, payload->dialect->state_size);
    state->dialect_state = copy;
    return copy;
}

void
payload_evidence(payload_t *payload, evidence_kind_t kind, const char *reason)
{
    if (payload->decoded && kind > payload->decoded->evidence.kind)
        payload->decoded->evidence = (evidence_t){ .kind = kind, .reason = reason };
}

static hf_register_info fields[] = {
    { &hf_success,
      { "Success", "mculink.success", FT_BOOLEAN, BASE_NONE, NULL, 0,
        "Whether the result means success for this command", HFILL } },
    { &hf_secret,
      { "This frame holds a secret", "mculink.secret", FT_NONE, BASE_NONE, NULL, 0,
        "A password, a key or a token; remove such frames before sharing a capture", HFILL } },
    { &hf_undecoded,
      { "Undecoded", "mculink.undecoded", FT_BYTES, BASE_NONE, NULL, 0, "Payload bytes that no field explains",
        HFILL } },
};

const decoder_table_t payload_table = { REGISTERS(fields), SUBTREES(&ett_group) };
