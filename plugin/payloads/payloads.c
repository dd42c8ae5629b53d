/* Registers the fields of all shared decoders.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/payloads.h"

#include "payloads/clock.h"
#include "payloads/datapoint_history.h"
#include "payloads/datapoint_tree.h"
#include "payloads/features.h"
#include "payloads/message.h"
#include "payloads/ota.h"
#include "payloads/product.h"
#include "payloads/result.h"
#include "payloads/status.h"
#include "payloads/weather.h"

void
decoder_table_register(int proto, const decoder_table_t *table)
{
    proto_register_field_array(proto, table->fields, (int)table->field_count);
    for (int *const *subtree = table->subtrees; subtree && *subtree; subtree++)
        proto_register_subtree_array(subtree, 1);
    for (const result_field_t *result = table->results; result && result->hf; result++)
        result_define(proto, result->hf, result->meanings);
    if (table->register_more)
        table->register_more(proto);
}

void
payloads_register(int proto)
{
    static const decoder_table_t *const tables[] = { &payload_table,  &message_table,
                                                     &clock_table,    &datapoint_history_table,
                                                     &features_table, &json_payload_table,
                                                     &ota_table,      &product_table,
                                                     &status_table,   &weather_table };

    for (size_t i = 0; i < array_length(tables); i++)
        decoder_table_register(proto, tables[i]);
    datapoint_tree_register(proto);
    result_register(proto);
}
