/* Results, heartbeats and what a module says about its state.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

/* Which byte means success varies by command, so each polarity has its own field of one name. */
extern int hf_result_zero_ok;
extern int hf_result_one_ok;

extern int hf_mac;
extern int hf_rssi;
extern int hf_free_memory;

void decode_heartbeat_reply(payload_t *payload);
void decode_work_mode_reply(payload_t *payload);
void decode_scan_reply(payload_t *payload);
void decode_rssi_reply(payload_t *payload);
void decode_mac_reply(payload_t *payload);

/* For modules whose documents disagree with themselves on the byte order. */
void decode_free_memory_either_order(payload_t *payload);

/* One of the dialect's `network_states`. */
void decode_network_state(payload_t *payload);

void status_register(int proto);
