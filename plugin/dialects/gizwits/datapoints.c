/* The payloads that carry datapoints, which only the product's definition can split.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/gizwits/decoders.h"

#include <epan/to_str.h>

#include "dialects/gizwits/packing.h"
#include "schema/schema.h"
#include "support/text.h"

enum {
    SUMMARY_BYTES = 128
};

static int hf_datapoints = -1;
static int hf_unsplit = -1;

static const char *const packing_names[] = { [PACKING_FIXED] = "fixed", [PACKING_VARIABLE] = "variable" };

static void
keep_whole(payload_t *payload, const char *reason)
{
    int length = payload_remaining(payload);
    const uint8_t *bytes = payload_field(payload, hf_datapoints, length, ENC_NA);

    if (payload->tree)
        proto_item_set_generated(text_add_item(payload->tree, hf_unsplit, payload->tvb, 0, 0, reason));
    if (payload->summary && length > 0)
        payload_append_info(payload, "%s", bytes_to_str_maxlen(payload->pool, bytes, (size_t)length, SUMMARY_BYTES));
}

static void
refuse_product(payload_t *payload, const char *problem)
{
    keep_whole(payload, "none of the definitions in the preference mculink.schema is for this product");
    payload_fault(payload, FAULT_SCHEMA_NO_MATCH, "%s", problem);
}

static void
refuse_packing(payload_t *payload, packing_t sent, packing_t defined)
{
    keep_whole(payload, "the product definition has another packing");
    payload_fault(payload, FAULT_SCHEMA_MISMATCH,
                  "This action has %s-length datapoints, and the product definition has %s-length ones",
                  packing_names[sent], packing_names[defined]);
}

static void
split(payload_t *payload, unpacker_t unpack, dp_defs_t defs)
{
    int start = payload->offset;

    payload_field(payload, hf_datapoints, payload_remaining(payload), ENC_NA);
    payload->offset = start;
    unpack(payload, defs);
}

static void
read_datapoints(payload_t *payload, packing_t packing, unpacker_t unpack)
{
    schema_choice_t choice = schema_choose(payload->state);
    const product_def_t *product = choice.product;

    if (gizwits_sub_device_length(payload->frame) && payload->state->product_id)
        keep_whole(payload, "they are a sub-device's, and the device info names only the gateway's product");
    else if (!product && choice.problem)
        refuse_product(payload, choice.problem);
    else if (!product || product->datapoints.count == 0)
        keep_whole(payload, "set the preference mculink.schema to the product's datapoint definition, a JSON file");
    else if (product->packing != packing)
        refuse_packing(payload, packing, product->packing);
    else
        split(payload, unpack, product->datapoints);
}

void
gizwits_fixed_write(payload_t *payload)
{
    read_datapoints(payload, PACKING_FIXED, unpack_fixed_write);
}

void
gizwits_fixed_status(payload_t *payload)
{
    read_datapoints(payload, PACKING_FIXED, unpack_fixed_status);
}

void
gizwits_variable_query(payload_t *payload)
{
    read_datapoints(payload, PACKING_VARIABLE, unpack_variable_query);
}

void
gizwits_variable_values(payload_t *payload)
{
    read_datapoints(payload, PACKING_VARIABLE, unpack_variable_values);
}

static hf_register_info fields[] = {
    { &hf_datapoints,
      { "Datapoint bytes", "mculink.gizwits.datapoints", FT_BYTES, BASE_NONE, NULL, 0, "All that follows the action",
        HFILL } },
    { &hf_unsplit,
      { "Not split into datapoints", "mculink.gizwits.unsplit", FT_STRING, BASE_NONE, NULL, 0, "Why not, or what to do",
        HFILL } },
};

const decoder_table_t gizwits_datapoints_table = { REGISTERS(fields) };
