/* The product info: who the MCU says it is.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/json_payload.h"

enum {
    PRODUCT_KEY_LENGTH = 6 /* Quectel's */
};

extern int hf_product_id;
extern int hf_product_secret;
extern int hf_product_version;
extern int hf_pairing_timeout;

/* Rows for a dialect's table of keys. */
// clang-format off
#define PRODUCT_ID_KEY { .name = "p", .show = product_show_tuya_id }
#define PRODUCT_VERSION_KEY { .name = "v", .show = product_show_version }
#define PAIRING_TIMEOUT_KEY { .name = "mt", .hf = &hf_pairing_timeout, .min = 3, .max = 10 }
// clang-format on

/* What follows an underscore is a secret in every dialect, in case the dialect was mistaken. */
void product_show_id(payload_t *payload, const json_node_t *value);
size_t product_id_length(const char *text);
/* The same, with a fault for an id that is too short to be Tuya's. */
void product_show_tuya_id(payload_t *payload, const json_node_t *value);

void product_show_version(payload_t *payload, const json_node_t *value);
void product_check_version(payload_t *payload, const char *version);
void product_learn_version(payload_t *payload, const char *version);

/* Reads JSON, or the plain id and version of old firmware. Returns the object if there is one. */
const json_node_t *payload_product_info(payload_t *payload, const json_key_t *keys);

/* Whether the rest of the payload is an id of `id_length` characters and then a version. */
bool product_is_plain(const payload_t *payload, int id_length);

/* For product info that is not JSON. Each reads `length` bytes of text. */
const char *payload_product_id(payload_t *payload, int length);
void payload_product_version(payload_t *payload, int length);

/* Whether the frame has the module's version, on a link whose MCU is known to send another. */
static inline bool
payload_has_module_version(const payload_t *payload)
{
    return payload->state->mcu_sends_version && payload->frame->version == 0;
}

extern const decoder_table_t product_table;
