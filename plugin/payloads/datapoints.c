/* Reads runs of datapoints that each give their id, type and length.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/datapoints.h"

#include <wsutil/pint.h>

#include "payloads/datapoint_tree.h"

enum {
    TYPE_AND_LENGTH = 3
};

/* Bit n of `lengths` allows n bytes; none set allows any length. */
static const struct {
    unsigned lengths;
    const char *in_words;
} type_lengths[DP_STRUCT + 1] = {
    [DP_BOOL] = { 1 << 1, "1 byte" },    [DP_INT] = { 1 << 4, "4 bytes" },
    [DP_ENUM] = { 1 << 1, "1 byte" },    [DP_BITMAP] = { 1 << 1 | 1 << 2 | 1 << 4, "1, 2 or 4 bytes" },
    [DP_DOUBLE] = { 1 << 8, "8 bytes" },
};

static bool
is_known_type(uint8_t type, dp_syntax_t syntax)
{
    return type <= DP_BITMAP || (syntax.has_structs && (type == DP_DOUBLE || type == DP_STRUCT));
}

static bool
is_well_formed(const dp_value_t *value, dp_syntax_t syntax)
{
    if (!is_known_type(value->type, syntax))
        return false;

    unsigned lengths = type_lengths[value->type].lengths;
    return !lengths || (value->length <= 8 && lengths >> value->length & 1);
}

static dp_value_t
peek_header(const payload_t *payload, int ahead, dp_syntax_t syntax)
{
    return (dp_value_t){ .id = (uint16_t)payload_peek(payload, ahead, syntax.id_width),
                         .type = (uint8_t)payload_peek(payload, ahead + syntax.id_width, 1),
                         .length = (uint16_t)payload_peek(payload, ahead + syntax.id_width + 1, 2) };
}

bool
datapoints_fill(const payload_t *payload, dp_syntax_t syntax)
{
    int header_length = syntax.id_width + TYPE_AND_LENGTH;
    int ahead = 0;

    while (ahead + header_length <= payload_remaining(payload)) {
        dp_value_t value = peek_header(payload, ahead, syntax);

        if (!is_well_formed(&value, syntax))
            return false;
        ahead += header_length + value.length;
    }
    return ahead > 0 && ahead == payload_remaining(payload);
}

static void
read_value(const payload_t *payload, dp_value_t *value)
{
    if (value->type == DP_DOUBLE) /* `real` shares its bits with `number` */
        value->number = (int64_t)((uint64_t)payload_peek(payload, 0, 4) << 32 | payload_peek(payload, 4, 4));
    else if (value->type == DP_INT)
        value->number = (int32_t)payload_peek(payload, 0, 4);
    else if (dp_is_number(value->type))
        value->number = payload_peek(payload, 0, value->length);
    else
        value->bytes = payload_bytes(payload);
}

static void
read_malformed(payload_t *payload, const dp_value_t *value, dp_syntax_t syntax)
{
    if (value->length > payload_remaining(payload)) {
        payload_fault(payload, FAULT_BAD_LENGTH, "Datapoint %u claims %u bytes, with %d left", value->id, value->length,
                      payload_remaining(payload));
        payload->stopped = true;
        return;
    }

    payload_field(payload, hf_undecoded, value->length, ENC_NA);
    if (is_known_type(value->type, syntax))
        payload_fault(payload, FAULT_BAD_LENGTH, "Datapoint %u has a length of %u, and its type, %s, takes %s",
                      value->id, value->length, val_to_str_const(value->type, dp_type_names, ""),
                      type_lengths[value->type].in_words);
    else
        payload_fault(payload, FAULT_BAD_VALUE, "Datapoint %u has the unknown type 0x%02x", value->id, value->type);
    payload->misfit = true;
}

static void
check_header(payload_t *payload, const dp_value_t *value, dp_syntax_t syntax)
{
    if (syntax.has_structs && value->type == DP_ENUM)
        payload_fault(payload, FAULT_UNDEFINED_VALUE,
                      "Datapoint %u has type 0x04, which %s does not define: its enums have type 0x02", value->id,
                      payload->dialect->title);
    if (syntax.max_id && value->id > syntax.max_id)
        payload_fault(payload, FAULT_UNDEFINED_VALUE, "Datapoint %u is past the highest id, %u", value->id,
                      syntax.max_id);
}

static void read_unit(payload_t *payload, dp_syntax_t syntax, const dp_item_t *parent);

/* A struct holds whole datapoints, whose ids are its own. */
static void
read_members(payload_t *payload, dp_syntax_t syntax, const dp_item_t *item) // NOLINT(misc-no-recursion)
{
    int outer_end = payload->end;

    if (item->depth >= DP_MAX_DEPTH) {
        payload_field(payload, hf_undecoded, item->value.length, ENC_NA);
        payload_fault(payload, FAULT_TOO_DEEP, "Structs are nested more than %d deep", DP_MAX_DEPTH);
        return;
    }

    payload->end = payload->offset + item->value.length;
    while (payload_remaining(payload) > 0)
        read_unit(payload, syntax, item);

    /* The struct's own length still tells where the next datapoint starts. */
    payload->stopped = false;
    payload_undecoded(payload);
    payload->end = outer_end;
}

static void
read_unit(payload_t *payload, dp_syntax_t syntax, const dp_item_t *parent) // NOLINT(misc-no-recursion)
{
    int header_length = syntax.id_width + TYPE_AND_LENGTH;

    if (!payload_need(payload, header_length, "a datapoint's header"))
        return;

    dp_item_t item = { .value = peek_header(payload, 0, syntax), .parent = parent, .id_width = syntax.id_width };
    datapoint_open(payload, &item);
    payload->offset += header_length;
    if (item.value.length > payload_remaining(payload) || !is_well_formed(&item.value, syntax)) {
        read_malformed(payload, &item.value, syntax);
    } else {
        check_header(payload, &item.value, syntax);
        read_value(payload, &item.value);
        datapoint_add_value(payload, &item);
        if (item.value.type == DP_STRUCT)
            read_members(payload, syntax, &item);
        else
            payload->offset += item.value.length;
    }
    datapoint_close(payload, &item);
    if (syntax.has_structs && item.value.type == DP_BITMAP && payload->summary)
        proto_item_append_text(payload->item, " (FAULT)"); /* Quectel's name for a bitmap */
}

void
payload_datapoints(payload_t *payload, dp_syntax_t syntax)
{
    do
        read_unit(payload, syntax, NULL);
    while (payload_remaining(payload) > 0);
}

void
decode_datapoints(payload_t *payload)
{
    payload_datapoints(payload, (dp_syntax_t){ .id_width = 1 });
}
