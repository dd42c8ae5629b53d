/* Registers the fields of all shared decoders.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/payloads.h"

#include "payloads/clock.h"
#include "payloads/datapoint_history.h"
#include "payloads/datapoint_tree.h"
#include "payloads/features.h"
#include "payloads/ota.h"
#include "payloads/product.h"
#include "payloads/result.h"
#include "payloads/status.h"
#include "payloads/weather.h"

void
payloads_register(int proto)
{
    payload_register(proto);
    clock_register(proto);
    datapoint_history_register(proto);
    datapoint_tree_register(proto);
    features_register(proto);
    json_payload_register(proto);
    ota_register(proto);
    product_register(proto);
    result_register(proto);
    status_register(proto);
    weather_register(proto);
}
