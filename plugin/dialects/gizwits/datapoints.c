/* The payloads that carry datapoints, which only the product's definition can split.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/gizwits/gizwits.h"

#include <epan/to_str.h>

enum {
    SUMMARY_BYTES = 128
};

static int hf_datapoints = -1;

static void
keep_whole(payload_t *payload)
{
    int length = payload_remaining(payload);
    const uint8_t *bytes = payload_field(payload, hf_datapoints, length, ENC_NA);

    if (payload->summary && length > 0)
        payload_say(payload, "%s", bytes_to_str_maxlen(payload->pool, bytes, (size_t)length, SUMMARY_BYTES));
}

void
gizwits_fixed_write(payload_t *payload)
{
    keep_whole(payload);
}

void
gizwits_fixed_status(payload_t *payload)
{
    keep_whole(payload);
}

void
gizwits_variable_query(payload_t *payload)
{
    keep_whole(payload);
}

void
gizwits_variable_values(payload_t *payload)
{
    keep_whole(payload);
}

void
gizwits_datapoints_register(int proto)
{
    static hf_register_info hf[] = {
        { &hf_datapoints,
          { "Datapoint bytes", "mculink.gizwits.datapoints", FT_BYTES, BASE_NONE, NULL, 0,
            "All that follows the action", HFILL } },
    };

    proto_register_field_array(proto, hf, array_length(hf));
}
