/* Heartbeats and what a module says about its state.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"
#include "payloads/result.h"

extern const value_string tuya_wifi_pairing_modes[];
extern const value_string off_on[];
extern const value_string no_yes[];
extern const value_string reset_causes[];
extern const unit_name_string spaced_percent;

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

/* What the `length` bytes just read say of the network; `words` is NULL for a state that is not known. */
void payload_network_state(payload_t *payload, int length, const char *words);

/* One of the dialect's `network_states`. */
void decode_network_state(payload_t *payload);
/* The same where the module sends it unasked. An MCU that leaves the LED to the module need not acknowledge it. */
void decode_network_notice(payload_t *payload);

extern const decoder_table_t status_table;
