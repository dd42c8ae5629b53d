/* The product options and the feature notice that Tuya Wi-Fi and Fairland share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

extern int hf_pairing_method;

void decode_wifi_product_info(payload_t *payload);
void decode_feature_notice(payload_t *payload);
void decode_feature_notice_reply(payload_t *payload);

extern const decoder_table_t features_table;
