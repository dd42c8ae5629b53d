/* Splits datapoint bytes as a product's definition packs them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/gizwits/packing.h"

#include "payloads/datapoint_tree.h"

static int hf_flags = -1;
static int hf_flagged = -1;
static int hf_values = -1;
static int hf_status = -1;
static int hf_class = -1;
static int hf_bit_offset = -1;
static int hf_bit_count = -1;
static int ett_flags = -1;

static const value_string classes[] = {
    { DP_CLASS_WRITABLE, "writable" },
    { DP_CLASS_READ_ONLY, "read-only" },
    { DP_CLASS_ALERT, "alert" },
    { DP_CLASS_FAULT, "fault" },
    { 0, NULL },
};

/* Bytes of the payload. Flags and bit groups are big-endian integers of any width, so bit 0 is in the last byte. */
typedef struct {
    int start, width;
} span_t;

/* Some of a product's datapoints, in the order of their ids. */
typedef struct {
    const dp_def_t **items;
    unsigned count;
} chosen_t;

/* What a fixed-length definition adds up to, in bytes. */
typedef struct {
    int group_widths[DP_CLASS_COUNT];
    int writable_size, status_size;
    int writable_count; /* in datapoints */
} extent_t;

static int
bytes_for(int bits)
{
    return (bits + 7) / 8;
}

static int
end_of(span_t span)
{
    return span.start + span.width;
}

static int
byte_of(span_t span, int bit)
{
    return end_of(span) - 1 - bit / 8;
}

static bool
bit_of(const payload_t *payload, span_t span, int bit)
{
    return payload->frame->payload[byte_of(span, bit)] >> bit % 8 & 1;
}

static int64_t
bits_of(const payload_t *payload, span_t span, int first, int count)
{
    int64_t number = 0;

    for (int bit = first + count; bit-- > first;)
        number = number << 1 | bit_of(payload, span, bit);
    return number;
}

static span_t
fixed_span(const dp_def_t *def, const extent_t *extent, int start)
{
    return (span_t){ start + def->place.byte_offset,
                     def->place.in_bits ? extent->group_widths[def->dp_class] : def->place.length };
}

static extent_t
measure(dp_defs_t defs)
{
    extent_t extent = { 0 };

    for (unsigned i = 0; i < defs.count; i++) {
        const dp_def_t *def = &defs.items[i];
        int *width = &extent.group_widths[def->dp_class];

        if (def->place.in_bits)
            *width = MAX(*width, bytes_for(def->place.bit_offset + def->place.length));

        int end = end_of(fixed_span(def, &extent, 0));
        extent.status_size = MAX(extent.status_size, end);
        if (def->dp_class == DP_CLASS_WRITABLE) {
            extent.writable_size = MAX(extent.writable_size, end);
            extent.writable_count++;
        }
    }
    return extent;
}

/* Datapoints */

static void
show_place(const payload_t *payload, const dp_def_t *def, int first_bit)
{
    proto_item_set_generated(proto_tree_add_uint(payload->tree, hf_class, payload->tvb, 0, 0, def->dp_class));
    if (!def->place.in_bits)
        return;
    proto_item_set_generated(
        proto_tree_add_uint(payload->tree, hf_bit_offset, payload->tvb, 0, 0, (uint32_t)first_bit));
    proto_item_set_generated(proto_tree_add_uint(payload->tree, hf_bit_count, payload->tvb, 0, 0, def->place.length));
}

/* `span` is the datapoint's own bytes or its bit group. One that the payload lacks is left out. */
static void
read_datapoint(payload_t *payload, const dp_def_t *def, span_t span, int first_bit)
{
    if (end_of(span) > payload->end)
        return;

    int bit_count = def->place.in_bits ? def->place.length : 8 * def->place.length;
    int start = byte_of(span, first_bit + bit_count - 1);
    int end = byte_of(span, first_bit) + 1;
    dp_item_t item = { .value = { .id = def->id, .type = def->type, .length = (uint16_t)(end - start) } };

    if (dp_is_number(def->type))
        item.value.number = bits_of(payload, span, first_bit, bit_count);
    else
        item.value.bytes = payload->frame->payload + start;

    payload->offset = start;
    datapoint_open(payload, &item);
    datapoint_add_value(payload, &item);
    if (payload->tree)
        show_place(payload, def, first_bit);
    payload->offset = end;
    datapoint_close(payload, &item);
}

/* Shows what is left as undecoded, and compares the payload's end with the definition's. */
static void
finish(payload_t *payload, int start, int expected_end)
{
    payload_undecoded(payload);
    if (payload->end != expected_end)
        payload_fault(payload, FAULT_SCHEMA_MISMATCH,
                      "Payload too %s for the product definition: %d byte%s after the action, where it calls for %d",
                      payload->end < expected_end ? "short" : "long", payload->end - start,
                      plurality(payload->end - start, "", "s"), expected_end - start);
}

/* Flags */

static void
show_flagged(const payload_t *payload, proto_tree *list, const dp_def_t *def, int at)
{
    proto_item *item = proto_tree_add_uint(list, hf_flagged, payload->tvb, payload_tvb_offset(payload, at), 1, def->id);

    if (def->name)
        proto_item_append_text(item, " (%s)", def->name);
}

/* An app asks for everything by setting all bits, and the reply may echo them. */
static void
check_spare_flags(payload_t *payload, span_t flags, unsigned used)
{
    unsigned set = 0;

    for (int bit = 0; bit < 8 * flags.width; bit++)
        set += bit_of(payload, flags, bit);
    if (set > used && payload->message->command->role != ROLE_QUERY)
        payload_fault(payload, FAULT_SCHEMA_UNKNOWN_ID, "%u flag%s set for no datapoint of the product definition",
                      set - used, plurality(set - used, " is", "s are"));
}

static chosen_t
choose_flagged(payload_t *payload, dp_defs_t defs, span_t flags, packing_t packing)
{
    chosen_t flagged = { .items = wmem_alloc_array(payload->pool, const dp_def_t *, defs.count) };
    proto_tree *list = payload->tree && flags.width > 0 ? proto_item_add_subtree(payload->item, ett_flags) : NULL;
    int writables = 0;

    for (unsigned i = 0; i < defs.count; i++) {
        const dp_def_t *def = &defs.items[i];

        if (packing == PACKING_FIXED && def->dp_class != DP_CLASS_WRITABLE)
            continue;

        int bit = packing == PACKING_FIXED ? writables++ : def->id;
        if (bit_of(payload, flags, bit)) {
            flagged.items[flagged.count++] = def;
            show_flagged(payload, list, def, byte_of(flags, bit));
        }
    }
    return flagged;
}

/* Bit n is the nth writable datapoint in the fixed packing, and id n in the variable one.
 * Returns false, with the payload finished, if it ends within them. */
static bool
read_flags(payload_t *payload, dp_defs_t defs, packing_t packing, chosen_t *flagged)
{
    int count = packing == PACKING_FIXED ? measure(defs).writable_count : defs.items[defs.count - 1].id + 1;
    span_t flags = { payload->offset, bytes_for(count) };

    if (end_of(flags) > payload->end) {
        payload_undecoded(payload);
        payload_fault(payload, FAULT_SCHEMA_MISMATCH,
                      "Payload too short for the product definition, whose flags alone take %d byte%s", flags.width,
                      plurality(flags.width, "", "s"));
        return false;
    }
    payload_field(payload, hf_flags, flags.width, ENC_NA);
    *flagged = choose_flagged(payload, defs, flags, packing);
    check_spare_flags(payload, flags, flagged->count);
    return true;
}

/* Fixed length */

static void
read_in_place(payload_t *payload, const dp_def_t *def, const extent_t *extent, int start)
{
    read_datapoint(payload, def, fixed_span(def, extent, start), def->place.in_bits ? def->place.bit_offset : 0);
}

/* Leaves the cursor past the last place that the block holds whole, whether its value counts or not. */
static void
close_block(payload_t *payload, payload_group_t block, dp_defs_t defs, int size)
{
    extent_t extent = measure(defs);
    int limit = MIN(payload->end, block.start + size);

    payload->offset = block.start;
    for (unsigned i = 0; i < defs.count; i++) {
        int end = end_of(fixed_span(&defs.items[i], &extent, block.start));

        if (end <= limit)
            payload->offset = MAX(payload->offset, end);
    }
    payload_close(payload, block);
}

void
unpack_fixed_status(payload_t *payload, dp_defs_t defs)
{
    extent_t extent = measure(defs);
    payload_group_t block = payload_open(payload, hf_status);

    for (unsigned i = 0; i < defs.count; i++)
        read_in_place(payload, &defs.items[i], &extent, block.start);
    close_block(payload, block, defs, extent.status_size);
    finish(payload, block.start, block.start + extent.status_size);
}

void
unpack_fixed_write(payload_t *payload, dp_defs_t defs)
{
    extent_t extent = measure(defs);
    int start = payload->offset;
    chosen_t flagged;

    if (!read_flags(payload, defs, PACKING_FIXED, &flagged))
        return;

    payload_group_t block = payload_open(payload, hf_values);
    for (unsigned i = 0; i < flagged.count; i++)
        read_in_place(payload, flagged.items[i], &extent, block.start);
    close_block(payload, block, defs, extent.writable_size);
    finish(payload, start, block.start + extent.writable_size);
}

/* Variable length */

void
unpack_variable_query(payload_t *payload, dp_defs_t defs)
{
    int start = payload->offset;
    chosen_t flagged;

    if (!read_flags(payload, defs, PACKING_VARIABLE, &flagged))
        return;
    if (flagged.count == defs.count)
        payload_append_info(payload, "all");
    for (unsigned i = 0; flagged.count < defs.count && i < flagged.count; i++)
        payload_append_info(payload, "%s(%u)", flagged.items[i]->name ? flagged.items[i]->name : "",
                            flagged.items[i]->id);
    finish(payload, start, payload->offset);
}

static int
bit_area_width(chosen_t flagged)
{
    int bits = 0;

    for (unsigned i = 0; i < flagged.count; i++)
        bits += flagged.items[i]->place.in_bits ? flagged.items[i]->place.length : 0;
    return bytes_for(bits);
}

/* One area holds the bits without gaps, and the rest follow it. Returns where they should end. */
static int
read_in_turn(payload_t *payload, chosen_t flagged)
{
    span_t area = { payload->offset, bit_area_width(flagged) };
    int explained = end_of(area) <= payload->end ? end_of(area) : area.start;
    int next_byte = end_of(area);
    int next_bit = 0;

    for (unsigned i = 0; i < flagged.count; i++) {
        const dp_def_t *def = flagged.items[i];

        if (def->place.in_bits) {
            read_datapoint(payload, def, area, next_bit);
            next_bit += def->place.length;
        } else {
            read_datapoint(payload, def, (span_t){ next_byte, def->place.length }, 0);
            next_byte += def->place.length;
            explained = next_byte <= payload->end ? next_byte : explained;
        }
    }
    payload->offset = explained;
    return next_byte;
}

void
unpack_variable_values(payload_t *payload, dp_defs_t defs)
{
    int start = payload->offset;
    chosen_t flagged;

    if (!read_flags(payload, defs, PACKING_VARIABLE, &flagged))
        return;

    payload_group_t block =
        payload_open(payload, payload->message->command->role == ROLE_WRITE ? hf_values : hf_status);
    int expected_end = read_in_turn(payload, flagged);
    payload_close(payload, block);
    /* Firmware may send more than it has filled in a reply. */
    finish(payload, start, payload->message->is_reply ? MAX(expected_end, payload->end) : expected_end);
}

static hf_register_info fields[] = {
    { &hf_flags,
      { "Datapoint flags (attr_flags)", "mculink.gizwits.attr_flags", FT_BYTES, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_flagged, { "Flagged datapoint", "mculink.gizwits.flagged", FT_UINT16, BASE_DEC, NULL, 0, "Its id", HFILL } },
    { &hf_values,
      { "Values to set (attr_vals)", "mculink.gizwits.attr_vals", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_status,
      { "Device status (dev_status)", "mculink.gizwits.dev_status", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_class, { "Class", "mculink.gizwits.dp.class", FT_UINT8, BASE_DEC, VALS(classes), 0, NULL, HFILL } },
    { &hf_bit_offset,
      { "First bit", "mculink.gizwits.dp.bit_offset", FT_UINT32, BASE_DEC, NULL, 0,
        "0 is the least significant of its group's last byte", HFILL } },
    { &hf_bit_count, { "Bits", "mculink.gizwits.dp.bits", FT_UINT8, BASE_DEC, NULL, 0, NULL, HFILL } },
};

const decoder_table_t packing_table = { REGISTERS(fields), SUBTREES(&ett_flags) };
