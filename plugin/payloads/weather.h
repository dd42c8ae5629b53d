/* The weather service.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

void decode_weather_request(payload_t *payload);
void decode_weather_request_reply(payload_t *payload);
void decode_weather_data(payload_t *payload);

extern const decoder_table_t weather_table;
